// Random connected maps and faults on them, and the repair that undoes any of those faults.
import fc from 'fast-check';
import { SECOND } from '../../sim/index.js';

/** `SEED=n RUNS=n npx vitest run test/properties` explores further. fast-check prints the seed of a failure. */
export const settings = (runs) => ({
  seed: Number(process.env.SEED ?? 1973),
  numRuns: Number(process.env.RUNS ?? runs),
});

export const TROUBLE_US = 60 * SECOND;

/** Crowded towards the start, so that faults meet traffic. */
export const moments = fc.oneof(
  fc.noBias(fc.integer({ min: 0, max: SECOND })),
  fc.noBias(fc.integer({ min: 0, max: 8 * SECOND })),
  fc.noBias(fc.integer({ min: 0, max: TROUBLE_US })),
);

const lineKinds = fc.oneof(
  {
    weight: 8,
    arbitrary: fc.record({ bitsPerSecond: fc.constant(50_000), delayUs: fc.integer({ min: 0, max: 25_000 }) }),
  },
  fc.constant({ bitsPerSecond: 230_400, delayUs: 0 }),
  fc.constant({ bitsPerSecond: 9600, delayUs: 250_000 }),
);

/** A tree, and some more lines. */
export const maps = fc
  .record({
    tree: fc.array(fc.tuple(fc.nat(), lineKinds), { minLength: 1, maxLength: 7 }),
    extra: fc.array(fc.tuple(fc.nat(), fc.nat(), lineKinds), { maxLength: 4 }),
  })
  .map(({ tree, extra }) => {
    const count = tree.length + 1;
    const lines = tree.map(([parent, kind], i) => ({ between: [(parent % (i + 1)) + 1, i + 2], ...kind }));
    for (const [x, y, kind] of extra) {
      const between = [(x % count) + 1, (y % count) + 1].sort();
      if (between[0] !== between[1] && !lines.some((line) => `${line.between}` === `${between}`))
        lines.push({ between, ...kind });
    }
    const imps = Array.from({ length: count }, (_, i) => ({ number: i + 1, name: `N${i + 1}` }));
    return { name: 'random', date: '1973-08-01', imps, lines, hosts: [] };
  });

export const impOptions = fc.record({
  reservation: fc.nat(4).map((n) => n < 4),
  routingChecksum: fc.boolean(),
  reassemblyBuffers: fc.constantFrom(66, 16, 9),
  storeAndForwardBuffers: fc.constantFrom(20, 12),
});

export function subnetFaults({ imps, lines }) {
  const line = fc.constantFrom(...lines.map(({ between }) => between));
  const imp = fc.record({ imp: fc.constantFrom(...imps.map(({ number }) => number)) });
  return fc.oneof(
    fc.record({ cut: line }),
    fc.record({ mend: line }),
    fc.record({ noise: fc.record({ line, bitErrorRate: fc.constantFrom(1e-4, 1e-3, 4e-3) }) }),
    fc.record({ crash: imp }),
    fc.record({ restart: imp }),
    fc.record({ corrupt: imp }),
  );
}

/** What puts right a list of faults, which are in order of time. */
export function repairs({ imps, lines }, faults) {
  const isDown = (imp) => faults.findLast((fault) => (fault.crash ?? fault.restart)?.imp === imp)?.crash;
  return [
    ...lines.flatMap(({ between }) => [{ mend: between }, { noise: { line: between, bitErrorRate: 0 } }]),
    ...imps.flatMap(({ number: imp }) => [{ repair: { imp } }, ...(isDown(imp) ? [{ restart: { imp } }] : [])]),
  ];
}
