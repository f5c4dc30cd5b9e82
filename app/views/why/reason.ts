/** What the explanations of all layers share. */

export interface EventExplanation {
  /** One plain sentence on why it happened. */
  text: string;
  /** Where to read more, such as `RFC 6529 section III, Flow Control`. The story's own events have none. */
  rfc?: string;
}

export const because = (text: string, rfc?: string): EventExplanation => (rfc ? { text, rfc } : { text });
