import { expect, test } from 'vitest';
import { findHost, hostName, impOf, initialRoutes, MAPS } from '../../sim/index.js';

test.each([
  ['arpanet-1969', 4, 4],
  ['arpanet-1971', 18, 22],
  ['arpanet-1973', 40, 44],
])('%s is connected, and its hosts are in order, on its IMPs and found by name', (name, imps, lines) => {
  const map = MAPS[name];
  expect([map.name, map.imps.length, map.lines.length]).toEqual([name, imps, lines]);
  expect(
    initialRoutes(map)
      .get(1)
      .filter(({ via }) => via === 0),
  ).toEqual([]);
  const addresses = map.hosts.map(({ address }) => address);
  expect(addresses).toEqual([...new Set(addresses)].sort((a, b) => a - b));
  for (const host of map.hosts) {
    expect(map.imps.map(({ number }) => number)).toContain(impOf(host.address));
    expect(findHost(map, host.name.toLowerCase())).toBe(host.address);
  }
});

test('a site stands for its first host, and any address on an IMP can be one', () => {
  const map = MAPS['arpanet-1973'];
  const found = ['UCSB', 'cca', 'UCLA', 'SRI', 'CAL-TSS', 'MITRE', '195', 30, 257, 'NOWHERE'].map((host) =>
    findHost(map, host),
  );
  expect(found).toEqual([3, 31, 1, 2, 98, 145, 195, undefined, undefined, undefined]);
  expect([65, 17, 195, 30].map((address) => hostName(map, address))).toEqual([
    'UCLA-CCN',
    'MITRE',
    'UCSB-3',
    'HOST-30',
  ]);
});

test('delay follows distance, except by satellite', () => {
  const line = (name, a, b) => MAPS[name].lines.find(({ between }) => `${between}` === `${a},${b}`);
  // Boston to Santa Monica is about 2,600 miles.
  expect(line('arpanet-1971', 5, 7).delayUs / 26_000).toBeCloseTo(1, 1);
  expect(line('arpanet-1973', 26, 41)).toMatchObject({ bitsPerSecond: 9600, delayUs: 250_000, satellite: true });
});
