/** Seeded random numbers. Each user forks a stream by name, so that adding one does not disturb the others. */
import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { uniformInt } from 'pure-rand/distribution/uniformInt';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';

export class Random {
  private readonly generator: ReturnType<typeof xoroshiro128plus>;

  constructor(private readonly seed: number) {
    this.generator = xoroshiro128plus(seed);
    // Without a jump, near seeds begin with near numbers.
    this.generator.jump();
  }

  fork(name: string): Random {
    // FNV-1a
    let hash = 0x811c9dc5;
    for (const character of `${this.seed}/${name}`) hash = Math.imul(hash ^ character.charCodeAt(0), 0x01000193);
    return new Random(hash);
  }

  /** From 0 up to, but not including, 1. */
  fraction(): number {
    return uniformFloat64(this.generator);
  }

  /** Both bounds included. */
  integer(least: number, most: number): number {
    return uniformInt(this.generator, least, most);
  }

  exponential(mean: number): number {
    return -mean * Math.log(1 - this.fraction());
  }
}
