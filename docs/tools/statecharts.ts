// Redraws each `<!-- chart: NAME -->` block of the manual from the xstate machine that is exported as NAME.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const root = new URL('../../', import.meta.url);
const BLOCK = /(<!-- chart: (\w+) -->\n)(?:```mermaid\n[^`]*```\n)?/g;

/** Every `export const ...Chart` of the source, by name. */
export async function findCharts() {
  const charts = new Map();
  for (const folder of ['protocols/', 'sim/', 'hosts/']) {
    for (const file of readdirSync(new URL(folder, root), { recursive: true }).filter((name) => name.endsWith('.ts'))) {
      const url = new URL(folder + file, root);
      for (const [, name] of readFileSync(url, 'utf8').matchAll(/^export const (\w+Chart)\b/gm)) {
        charts.set(name, (await import(url.href))[name]);
      }
    }
  }
  return charts;
}

const idOf = (state) => state.path.join('_');
const nameOf = (thing) => (typeof thing === 'string' ? thing : typeof thing === 'object' ? thing.type : undefined);
const namesOf = (actions) => actions.map(nameOf).filter((name) => name && !name.startsWith('xstate.'));

function labelOf({ eventType, delay, guard, actions }) {
  const event = delay === undefined ? eventType : `after ${typeof delay === 'number' ? `${delay / 1000} s` : delay}`;
  const did = namesOf(actions).join(', ');
  return [event, guard && `[${nameOf(guard) ?? 'if'}]`, did && `/ ${did}`].filter(Boolean).join(' ');
}

function arrowsFrom(state, from) {
  const labels = new Map();
  for (const transition of [...[...state.transitions.values()].flat(), ...(state.always ?? [])]) {
    const to = transition.target?.[0];
    if (to) labels.set(to, [...(labels.get(to) ?? []), labelOf(transition)]);
  }
  return [...labels].map(([to, all]) => `${from} --> ${idOf(to)}${all.join('') ? `: ${all.join('<br>')}` : ''}`);
}

function linesOf(parent) {
  const states = Object.values(parent.states);
  return [
    `[*] --> ${idOf(parent.initial.target[0])}`,
    ...states.flatMap((state) => [
      ...(state.path.length > 1 ? [`state "${state.key}" as ${idOf(state)}`] : []),
      ...(state.type === 'compound'
        ? [`state ${idOf(state)} {`, ...linesOf(state).map((line) => `  ${line}`), '}']
        : []),
      ...arrowsFrom(state, idOf(state)),
      ...(state.type === 'final' ? [`${idOf(state)} --> [*]`] : []),
    ]),
  ];
}

export function diagramOf({ root: top }) {
  const fromAny = arrowsFrom(top, 'any');
  const lines = [...linesOf(top), ...(fromAny.length > 0 ? ['state "any state" as any', ...fromAny] : [])];
  return ['```mermaid', 'stateDiagram-v2', ...lines.map((line) => `  ${line}`), '```', ''].join('\n');
}

/** Each page as it is and as it should be, and the charts that it shows. */
export function redrawPages(charts) {
  const pages = readdirSync(new URL('docs/', root)).filter((name) => name.endsWith('.md'));
  return pages.map((name) => {
    const url = new URL(`docs/${name}`, root);
    const text = readFileSync(url, 'utf8');
    const shown = [...text.matchAll(BLOCK)].map((match) => match[2]);
    return {
      url,
      text,
      shown,
      redrawn: text.replace(BLOCK, (_, marker, chart) => marker + diagramOf(charts.get(chart))),
    };
  });
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  for (const { url, text, redrawn } of redrawPages(await findCharts()))
    if (redrawn !== text) writeFileSync(url, redrawn);
}
