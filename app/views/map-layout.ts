/** Where to draw each IMP. Latitudes and longitudes would crowd the coasts, so every map is a logical one. */
import type { NetworkMap } from '../../sim/map.js';
import { DRAWN_LAYOUTS } from './map-layout-drawn.js';
import { arrangeOnGrid, type Point } from './map-layout-grid.js';

export interface PlacedImp {
  number: number;
  name: string;
  /** From 0 at the left to 1 at the right. */
  x: number;
  /** From 0 at the top to 1 at the bottom. */
  y: number;
}

export interface MapLayout {
  /** The IMPs stand in this many evenly spaced rows. */
  rows: number;
  imps: PlacedImp[];
}

function drawnPlaces(map: NetworkMap): Point[] | undefined {
  const rows = Object.hasOwn(DRAWN_LAYOUTS, map.name) ? (DRAWN_LAYOUTS[map.name] ?? []) : [];
  const places = new Map(rows.flatMap((row, y) => Object.entries(row).map(([name, x]) => [name, { x, y }] as const)));
  const found = map.imps.flatMap(({ name }) => places.get(name) ?? []);
  return new Set(found).size === map.imps.length ? found : undefined;
}

/** Closes up empty rows or columns. */
function ranks(values: number[]): number[] {
  const used = [...new Set(values)].sort((a, b) => a - b);
  return values.map((value) => used.indexOf(value));
}

function fractions(values: number[]): number[] {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  return values.map((value) => (high === low ? 0.5 : (value - low) / (high - low)));
}

/** The same map always gets the same layout. Its lines are meant to be drawn straight between the IMPs. */
export function layoutMap(map: NetworkMap): MapLayout {
  const drawn = drawnPlaces(map);
  const places = drawn ?? arrangeOnGrid(map);
  const columns = places.map(({ x }) => x);
  const rows = ranks(places.map(({ y }) => y));
  const [xs, ys] = [fractions(drawn ? columns : ranks(columns)), fractions(rows)];
  return {
    rows: Math.max(0, ...rows) + 1,
    imps: map.imps.map(({ number, name }, index) => ({ number, name, x: xs[index] ?? 0, y: ys[index] ?? 0 })),
  };
}
