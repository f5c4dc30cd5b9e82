// The whole process of `arpanet run fig1` beside `node -e 0`: the two take turns, and each figure is a median of 21.
import { ARPANET, median, report, timeProcess } from './measure.js';

const pairs = Array.from({ length: 21 }, () =>
  [
    ['-e', '0'],
    [ARPANET, 'run', 'fig1'],
  ].map((args) => timeProcess([process.execPath, ...args]).seconds * 1000),
);
const [nodeMs, figureMs] = [0, 1].map((column) => median(pairs.map((pair) => pair[column])));

report('node -e 0', nodeMs, 'ms');
report('arpanet run fig1', figureMs, 'ms');
report('arpanet run fig1, as a multiple of node -e 0', figureMs / nodeMs, 'x', { atMost: 6 });
