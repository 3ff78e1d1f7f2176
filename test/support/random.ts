/** Seeded random numbers (a Weyl sequence through a 32-bit mixer): one seed, one stream, on any machine. */
export class Random {
  private state: number;

  constructor(seed: number) {
    this.state = Math.imul(seed, 0x2c1b3c6d);
  }

  /** Uniform in [0, 1). */
  next(): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    let bits = Math.imul(this.state ^ (this.state >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  }

  between(low: number, high: number): number {
    return low + (high - low) * this.next();
  }

  /** Both ends included. */
  integer(low: number, high: number): number {
    return Math.floor(this.between(low, high + 1));
  }

  pick<T>(items: readonly T[]): T {
    return items[this.integer(0, items.length - 1)];
  }

  normal(): number {
    return Math.sqrt(-2 * Math.log(1 - this.next())) * Math.cos(2 * Math.PI * this.next());
  }

  /** Uniform in the cube [low, high)^dimension. */
  point(dimension: number, low: number, high: number): number[] {
    return Array.from({ length: dimension }, () => this.between(low, high));
  }

  /** Uniform on the unit sphere. */
  direction(dimension: number): number[] {
    const vector = Array.from({ length: dimension }, () => this.normal());
    const length = Math.hypot(...vector);
    return vector.map((value) => value / length);
  }
}
