/** A binary heap ordered by time and then by arrival. Keys sit in typed arrays, so sifting touches no object. */

export class Heap<T> {
  private size = 0;
  private arrivals = 0;
  private times: Float64Array = new Float64Array(256);
  private orders: Float64Array = new Float64Array(256);
  /** Where each item is kept. Past `size` are the places that are free. */
  private places = Int32Array.from({ length: 256 }, (_, place) => place);
  private readonly items: (T | undefined)[] = [];

  /** Infinity if the heap is empty. */
  get firstTime(): number {
    return this.size > 0 ? (this.times[0] as number) : Number.POSITIVE_INFINITY;
  }

  get first(): T | undefined {
    return this.size > 0 ? this.items[this.places[0] as number] : undefined;
  }

  push(time: number, item: T): void {
    if (this.size === this.times.length) this.grow();
    const { times, orders, places } = this;
    let at = this.size++;
    const place = places[at] as number;
    this.items[place] = item;
    // The newcomer loses every tie.
    for (let parent = (at - 1) >> 1; at > 0 && time < (times[parent] as number); parent = (at - 1) >> 1) {
      times[at] = times[parent] as number;
      orders[at] = orders[parent] as number;
      places[at] = places[parent] as number;
      at = parent;
    }
    times[at] = time;
    orders[at] = this.arrivals++;
    places[at] = place;
  }

  /** The heap must not be empty. */
  removeFirst(): void {
    const { times, orders, places } = this;
    const freed = places[0] as number;
    const last = --this.size;
    const time = times[last] as number;
    const order = orders[last] as number;
    let at = 0;
    for (let child = 1; child < last; child = 2 * at + 1) {
      // Arithmetic, because a processor cannot predict a branch here. Past the last child is the item being placed.
      const left = times[child] as number;
      const right = times[child + 1] as number;
      child += +(right < left) | (+(right === left) & +((orders[child + 1] as number) < (orders[child] as number)));
      const least = times[child] as number;
      if (least > time || (least === time && (orders[child] as number) >= order)) break;
      times[at] = least;
      orders[at] = orders[child] as number;
      places[at] = places[child] as number;
      at = child;
    }
    times[at] = time;
    orders[at] = order;
    places[at] = places[last] as number;
    places[last] = freed;
    this.items[freed] = undefined;
  }

  private grow(): void {
    const { times, orders, places } = this;
    const length = 2 * times.length;
    this.times = new Float64Array(length);
    this.orders = new Float64Array(length);
    this.places = Int32Array.from({ length }, (_, place) => place);
    this.times.set(times);
    this.orders.set(orders);
    this.places.set(places);
  }
}
