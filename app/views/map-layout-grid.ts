/**
 * Arranges any network on a grid by simulated annealing, so that its lines are short, level or upright, and seldom
 * cross. The random numbers are seeded: a map always comes out the same.
 */
import type { NetworkMap } from '../../sim/map.js';
import { Random } from '../../sim/random.js';

export interface Point {
  x: number;
  y: number;
}

interface Site extends Point {
  neighbours: Site[];
  /** Where its latitude and longitude would put it. */
  home?: Point;
}

/** Nine names, cut short, are as many as an 80-column screen takes. */
const MAX_COLUMNS = 9;
const CELLS_PER_IMP = 1.6;
const MOVES_PER_IMP = 900;
const [HOT, COLD] = [5, 0.25];
/** In units of a line one column long. A row costs more, as screens are wider than they are high. */
const COST = { row: 1.2, slant: 1.5, crossing: 5, throughImp: 12, fromHome: 0.15 };

const turn = (a: Point, b: Point, c: Point): number => (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);

export const crosses = (a: Point, b: Point, c: Point, d: Point): boolean =>
  turn(a, b, c) * turn(a, b, d) < 0 && turn(c, d, a) * turn(c, d, b) < 0;

export const passesThrough = (a: Point, b: Point, c: Point): boolean =>
  turn(a, b, c) === 0 && (a.x - c.x) * (b.x - c.x) + (a.y - c.y) * (b.y - c.y) < 0;

/** The share of the whole cost that moving `site` can change. */
function costAt(site: Site, sites: Site[], lines: { a: Site; b: Site }[]): number {
  let cost = site.home ? COST.fromHome * Math.hypot(site.x - site.home.x, site.y - site.home.y) : 0;
  for (const { a, b } of lines) if (passesThrough(a, b, site)) cost += COST.throughImp;
  for (const far of site.neighbours) {
    const across = Math.abs(site.x - far.x);
    const down = Math.abs(site.y - far.y);
    cost += across + COST.row * down + (across && down ? COST.slant : 0);
    if (across > 1 || down > 1) for (const other of sites) if (passesThrough(site, far, other)) cost += COST.throughImp;
    for (const { a, b } of lines) if (crosses(site, far, a, b)) cost += COST.crossing;
  }
  return cost;
}

/** By rank and not by distance, which would crowd the coasts. */
function homesOf({ imps }: NetworkMap, columns: number, rows: number): (Point | undefined)[] {
  const placed = imps.flatMap(({ lat, lon }) => (lat === undefined || lon === undefined ? [] : [{ lat, lon }]));
  return imps.map(({ lat, lon }) =>
    lat === undefined || lon === undefined
      ? undefined
      : {
          x: (columns * placed.filter((other) => other.lon < lon).length) / placed.length,
          y: (rows * placed.filter((other) => other.lat > lat).length) / placed.length,
        },
  );
}

/** A cell for each of `map.imps`, in their order. */
export function arrangeOnGrid(map: NetworkMap): Point[] {
  const cells = map.imps.length * CELLS_PER_IMP;
  const columns = Math.min(MAX_COLUMNS, Math.ceil(Math.sqrt(cells * 2.5)));
  const rows = Math.min(MAX_COLUMNS, Math.ceil(cells / columns));
  const sites = homesOf(map, columns, rows).map((home, index): Site => {
    // To and fro like a plough, which already suits a chain numbered in order.
    const y = Math.floor(index / columns);
    return { x: y % 2 ? columns - 1 - (index % columns) : index % columns, y, home, neighbours: [] };
  });
  const siteOf = (imp: number) => sites[map.imps.findIndex(({ number }) => number === imp)] as Site;
  const lines = map.lines.map(({ between }) => ({ a: siteOf(between[0]), b: siteOf(between[1]) }));
  for (const { a, b } of lines) {
    a.neighbours.push(b);
    b.neighbours.push(a);
  }

  const random = new Random(1);
  const below = (limit: number) => random.integer(0, limit - 1);
  const snapshot = () => sites.map(({ x, y }) => ({ x, y }));
  /** Moves a site and says what that costs. */
  const move = (site: Site | undefined, { x, y }: Point): number => {
    if (!site) return 0;
    const before = costAt(site, sites, lines);
    site.x = x;
    site.y = y;
    return costAt(site, sites, lines) - before;
  };
  const moves = MOVES_PER_IMP * sites.length;
  let best = { cost: 0, places: snapshot() };
  for (let done = 0, cost = 0; done < moves; done++) {
    const site = sites[below(sites.length)] as Site;
    const near = site.neighbours[below(site.neighbours.length + 1)] ?? site;
    const from = { x: site.x, y: site.y };
    const to = { x: near.x + below(3) - 1, y: near.y + below(3) - 1 };
    const other = sites.find(({ x, y }) => x === to.x && y === to.y);
    if (other === site || to.x < 0 || to.x >= columns || to.y < 0 || to.y >= rows) continue;
    const change = move(site, to) + move(other, from);
    if (random.fraction() < Math.exp(-change / (HOT * (COLD / HOT) ** (done / moves)))) {
      cost += change;
      if (cost < best.cost - 1e-6) best = { cost, places: snapshot() };
    } else {
      Object.assign(site, from);
      if (other) Object.assign(other, to);
    }
  }
  // A mirror image costs almost the same, and no single move leads to it.
  const sign = (axis: keyof Point, size: number): number => {
    const agreement = best.places.reduce(
      (sum, place, index) => sum + (place[axis] - size / 2) * ((sites[index]?.home?.[axis] ?? size / 2) - size / 2),
      0,
    );
    return agreement < 0 ? -1 : 1;
  };
  const [across, down] = [sign('x', columns), sign('y', rows)];
  return best.places.map(({ x, y }) => ({ x: x * across, y: y * down }));
}
