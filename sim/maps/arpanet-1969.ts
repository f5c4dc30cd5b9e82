/** December 1969: the first four IMPs. */
import { drawMap } from './draw-map.js';

export const ARPANET_1969 = drawMap({
  name: 'arpanet-1969',
  date: '1969-12-05',
  credit: 'Lines: Internet Topology Zoo (Knight et al., 2011; CC BY 4.0). Hosts bear their later names.',
  imps: [
    [1, 'UCLA', 34.07, -118.44],
    [2, 'SRI', 37.46, -122.17],
    [3, 'UCSB', 34.41, -119.85],
    [4, 'UTAH', 40.77, -111.84],
  ],
  lines: [
    [1, 2],
    [1, 3],
    [2, 3],
    [2, 4],
  ],
  hosts: [
    [1, 'UCLA-NMC', 'Sigma 7'],
    [2, 'SRI-ARC', 'XDS 940'],
    [3, 'UCSB-MOD75', 'IBM 360/75'],
    [4, 'UTAH-10', 'PDP-10'],
  ],
});
