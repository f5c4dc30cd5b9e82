/** What a scenario may change about every IMP. The defaults are the IMP of 1973. */

export interface ImpOptions {
  /** Whether a source reserves reassembly space before it sends (RFC 442). Without it the net can lock up (RFC 635). */
  reservation: boolean;
  /** Whether routing messages carry a software checksum (RFC 528). */
  routingChecksum: boolean;
  /** At least 9: one whole message, and one over for single packets. */
  reassemblyBuffers: number;
  storeAndForwardBuffers: number;
  /** How long every host takes to start accepting a regular message. */
  hostDelayUs: number;
}

export const DEFAULT_IMP_OPTIONS: Readonly<ImpOptions> = {
  reservation: true,
  routingChecksum: true,
  // RFC 619
  reassemblyBuffers: 66,
  storeAndForwardBuffers: 20,
  hostDelayUs: 0,
};
