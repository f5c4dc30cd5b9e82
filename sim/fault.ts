/** The ways to break a network and to repair it. Scenario files, the library and the dashboard share these verbs. */

export type ImpPair = [number, number];

export type SubnetFault =
  | { cut: ImpPair }
  | { mend: ImpPair }
  | { noise: { line: ImpPair; bitErrorRate: number } }
  | { crash: { imp: number } }
  | { restart: { imp: number } }
  /** Bad memory turns the IMP's routing messages to zeros, as at Harvard in 1971 (RFC 528), until it is repaired. */
  | { corrupt: { imp: number } }
  | { repair: { imp: number } };

export type Fault = SubnetFault | { crash: { host: number } } | { restart: { host: number } };

/** The host that a fault crashes or restarts; nothing for a fault of the subnet. */
export function faultedHost(fault: Fault): number | undefined {
  const target = 'crash' in fault ? fault.crash : 'restart' in fault ? fault.restart : undefined;
  return target && 'host' in target ? target.host : undefined;
}
