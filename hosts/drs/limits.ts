/** The DRS's limits. RFC 166 sets none of these: they are assumptions, well above real use. docs/drs.md states them. */
import { SECOND } from '../../sim/kernel.js';

export const MAX_LINE_CHARACTERS = 4096;
/** Each line end counts as one. */
export const MAX_FORM_CHARACTERS = 65_536;
export const MAX_FORMS_PER_USER = 1000;

/** How long a CONNECT waits for both ends to open. */
export const CONNECT_PATIENCE_US = 30 * SECOND;
