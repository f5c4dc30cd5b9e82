/** A map that keeps only what has been used lately, so that a view of an endless run stays small. */

const REMEMBERED = 20_000;

export class Recent<K, V> {
  private young = new Map<K, V>();
  private old = new Map<K, V>();

  get(key: K): V | undefined {
    const value = this.young.get(key);
    if (value !== undefined) return value;
    const aged = this.old.get(key);
    return aged === undefined ? undefined : this.set(key, aged);
  }

  set(key: K, value: V): V {
    if (this.young.size >= REMEMBERED) [this.old, this.young] = [this.young, new Map()];
    this.young.set(key, value);
    return value;
  }

  delete(key: K): void {
    this.young.delete(key);
    this.old.delete(key);
  }
}
