import { expect, test } from 'vitest';
import { layoutMap } from '../../../app/views/map-layout.js';
import { crosses, passesThrough } from '../../../app/views/map-layout-grid.js';
import { MAPS } from '../../../sim/maps/index.js';

const mapOf = (count, pairs) => ({
  name: 'own',
  imps: Array.from({ length: count }, (_, index) => ({ number: index + 1, name: `N${index + 1}` })),
  lines: pairs.map((between) => ({ between })),
});
const ring = (count) =>
  mapOf(
    count,
    Array.from({ length: count }, (_, index) => [index + 1, ((index + 1) % count) + 1]),
  );

function flaws(map) {
  const { imps } = layoutMap(map);
  const lines = map.lines.map(({ between }) => between.map((end) => imps.find(({ number }) => number === end)));
  return {
    shared: imps.length - new Set(imps.map(({ x, y }) => `${x} ${y}`)).size,
    crossings: lines.flatMap((one) => lines.filter((other) => crosses(...one, ...other))).length / 2,
    hidden: lines.flatMap((line) => imps.filter((imp) => passesThrough(...line, imp))).length,
  };
}

test.each([...Object.values(MAPS), ring(3), ring(12), { ...MAPS['arpanet-1971'], name: 'own' }])(
  'no lines cross or pass through an IMP on map %#',
  (map) => expect(flaws(map)).toEqual({ shared: 0, crossings: 0, hidden: 0 }),
);

test('the largest network gives each IMP a place of its own', () => {
  expect(flaws(ring(63)).shared).toBe(0);
});

test('a layout is repeatable, and one IMP stands in the middle', () => {
  expect(layoutMap(ring(9))).toEqual(layoutMap(ring(9)));
  expect(layoutMap(mapOf(1, []))).toEqual({ rows: 1, imps: [{ number: 1, name: 'N1', x: 0.5, y: 0.5 }] });
});

test('west is left when the sites say where they are', () => {
  const { imps } = layoutMap({ ...MAPS['arpanet-1971'], name: 'own' });
  const x = (site) => imps.find(({ name }) => name === site).x;
  expect(x('UCLA')).toBeLessThan(x('HARVARD'));
});
