/** Makes a map from short tables, working out each line's propagation delay from where its ends are. */
import { MS } from '../kernel.js';
import type { NetworkMap } from '../map.js';

type Site = [number: number, name: string, lat: number, lon: number];

interface Tables extends Pick<NetworkMap, 'name' | 'date' | 'credit'> {
  imps: Site[];
  lines: [a: number, b: number, special?: { bitsPerSecond?: number; satellite?: true }][];
  hosts: [address: number, name: string, machine: string, system?: string][];
}

/** RFC 635. */
const USUAL_BITS_PER_SECOND = 50_000;
const SATELLITE_US = 250 * MS;
/** An assumption: about half the speed of light along the great circle, as circuits did not run straight. */
const US_PER_MILE = 10;
const EARTH_RADIUS_MILES = 3959;

function milesBetween([, , latA, lonA]: Site, [, , latB, lonB]: Site): number {
  const radians = Math.PI / 180;
  const haversine = (degrees: number) => Math.sin((degrees * radians) / 2) ** 2;
  const h = haversine(latB - latA) + Math.cos(latA * radians) * Math.cos(latB * radians) * haversine(lonB - lonA);
  return 2 * EARTH_RADIUS_MILES * Math.asin(Math.sqrt(h));
}

export function drawMap({ imps, lines, hosts, ...about }: Tables): NetworkMap {
  const site = (imp: number) => imps.find(([number]) => number === imp) as Site;
  return {
    ...about,
    imps: imps.map(([number, name, lat, lon]) => ({ number, name, lat, lon })),
    lines: lines.map(([a, b, special]) => ({
      between: [a, b],
      bitsPerSecond: USUAL_BITS_PER_SECOND,
      delayUs: special?.satellite ? SATELLITE_US : Math.round(US_PER_MILE * milesBetween(site(a), site(b))),
      ...special,
    })),
    hosts: hosts.map(([address, name, machine, system]) => ({ address, name, machine, ...(system && { system }) })),
  };
}
