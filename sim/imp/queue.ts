/** First in, first out, on a ring. An array would give up its memory and ask for it again each time that it emptied. */

export class Queue<T> {
  length = 0;
  /** Its size is a power of two. */
  private ring: (T | undefined)[] = [undefined, undefined];
  private head = 0;

  get first(): T | undefined {
    return this.ring[this.head];
  }

  /** Returns the new length. */
  push(item: T): number {
    if (this.length === this.ring.length) {
      const { ring, head } = this;
      this.ring = [...ring.slice(head), ...ring.slice(0, head), ...ring.map(() => undefined)];
      this.head = 0;
    }
    this.ring[(this.head + this.length) & (this.ring.length - 1)] = item;
    return ++this.length;
  }

  shift(): T | undefined {
    if (this.length === 0) return undefined;
    const item = this.first;
    this.ring[this.head] = undefined;
    this.head = (this.head + 1) & (this.ring.length - 1);
    this.length--;
    return item;
  }

  drain(): T[] {
    return Array.from({ length: this.length }, () => this.shift() as T);
  }
}
