/** The maps that ship with the simulator. */
import type { NetworkMap } from '../map.js';
import { ARPANET_1969 } from './arpanet-1969.js';
import { ARPANET_1971 } from './arpanet-1971.js';
import { ARPANET_1973 } from './arpanet-1973.js';

export const MAPS: Record<'arpanet-1969' | 'arpanet-1971' | 'arpanet-1973', NetworkMap> = {
  'arpanet-1969': ARPANET_1969,
  'arpanet-1971': ARPANET_1971,
  'arpanet-1973': ARPANET_1973,
};
