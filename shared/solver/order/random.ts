/** Seeded random numbers: a Weyl sequence through a 32-bit mixer. */
export class Random {
  private readonly state = new Int32Array(1);

  constructor(seed: number) {
    this.state[0] = Math.imul(seed, 0x2c1b3c6d) ^ Math.floor(seed / 2 ** 32);
  }

  /** Uniform in [0, 1). */
  next(): number {
    this.state[0] += 0x9e3779b9;
    let bits = this.state[0];
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 2) / 2 ** 30;
  }

  /** A whole number from 0 to `count` − 1. */
  below(count: number): number {
    return (this.next() * count) | 0;
  }
}
