/** What the user types into a menu or after `g`. */
import { MINUTE, MS, SECOND } from '../../sim/kernel.js';

const MAX_TYPED = 24;
const TIME_UNITS_US: Record<string, number> = { ms: MS, s: SECOND, min: MINUTE };

export const edited = (text: string, key: string): string =>
  key === 'backspace' ? text.slice(0, -1) : key.length === 1 ? (text + key).slice(0, MAX_TYPED) : text;

/** A whole number is an event's. With a unit or a decimal point it is a time. */
export function parsePlace(typed: string): { id: number } | { timeUs: number } | undefined {
  const text = typed.trim().toLowerCase();
  if (/^#?\d+$/.test(text)) return { id: Number(text.replace('#', '')) };
  const [, amount, unit = 's'] = /^(\d+\.?\d*|\.\d+) *(ms|s|min)?$/.exec(text) ?? [];
  return amount ? { timeUs: Math.round(Number(amount) * (TIME_UNITS_US[unit] ?? SECOND)) } : undefined;
}
