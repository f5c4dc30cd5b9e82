/** The trace events of the subnet. */
import type { Fault } from './fault.js';

declare module './trace.js' {
  interface TraceEvents {
    /** Layer `narration`: something was broken or repaired. */
    fault: { fault: Fault };
  }
}
