/** The library: everything that `import ... from 'arpanet-sim'` offers. */
export * from '../hosts/cal-tss/index.js';
export * from '../hosts/datacomputer/index.js';
export * from '../hosts/drs/forms/index.js';
export * from '../hosts/drs/index.js';
export * from '../hosts/storage/index.js';
export * from '../sim/index.js';
export { UserError } from './errors.js';
