/** The selected event: why it happened, and its fields beside their bits. */
import type { Charset } from '../../../protocols/charsets.js';
import { eventFields } from '../../views/fields.js';
import { eventLabel } from '../../views/label.js';
import { explainEvent } from '../../views/why/explain.js';
import { BOLD, FAINT, type Line, lineWidth, paragraph, type Span, widthOf } from '../canvas.js';
import { inkOf, type Scene } from '../scene.js';
import { hint, type Room, table } from './inspector.js';

const ROOMY_HEIGHT = 10;

export function eventLines(
  { selected, header: { map, description = '' } }: Scene,
  { width, height }: Room,
  charset?: Charset,
): Line[] {
  if (!selected) return [...paragraph(description, width), ...hint('Nothing has happened yet in these layers.')];
  if (selected.event.type === 'note') {
    return [...paragraph(eventLabel(selected, map), width), [], ...paragraph(description, width, FAINT)];
  }
  const { text, rfc } = explainEvent(selected, map);
  const why = paragraph(rfc ? `${text} (${rfc})` : text, width);
  const ink = inkOf(selected);
  const fields = eventFields(selected, map, charset);
  const rows = (withRange: boolean) =>
    fields.map(({ name, value, range = '', raw = '' }): Span[] =>
      raw ? [[withRange ? range : '', FAINT], [raw, ink], [name, FAINT], value] : [],
    );
  const full = table([], rows(true));
  const onWire = full.some((line) => lineWidth(line) > width) ? table([], rows(false)) : full;
  const others = fields.filter(({ raw }) => !raw);
  const indent = Math.max(0, ...others.map(({ name }) => widthOf(name) + 2));
  const rest = others.flatMap(({ name, value }) =>
    paragraph(value, width - indent).map((line, at): Line => [[(at ? '' : name).padEnd(indent), FAINT], ...line]),
  );
  if (height < ROOMY_HEIGHT) return [...why, ...onWire, ...rest];
  return [[[eventLabel(selected, map), { ...ink, ...BOLD }]], ...why, [], ...onWire, ...rest];
}
