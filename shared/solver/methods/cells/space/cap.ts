/**
 * The points of a sphere within an angle θ < 90° of a unit vector m. A linear function is lowest on the sphere at
 * −v; if that is outside the cap, it is lowest on the rim:
 *
 *     min of v·(q − centre) = radius·(cos θ·v·m − sin θ·‖v − (v·m)m‖)
 */
import { dot, norm, ULP } from "../../../math/vector.ts";
import type { Sphere } from "../../../regions/sphere.ts";

export class Cap {
  readonly cost: number;
  private readonly sphere: Sphere;
  private readonly middle: Float64Array;
  private readonly cos: number;
  private readonly sin: number;

  constructor(sphere: Sphere, middle: Float64Array, sin: number) {
    this.cost = sphere.dimension / 2;
    this.sphere = sphere;
    this.middle = middle;
    this.sin = sin;
    this.cos = Math.sqrt(1 - sin * sin);
  }

  /** The length of a vector's part across the middle, from its part along it. */
  private across(v: Float64Array, along: number): number {
    const { middle } = this;
    let squared = 0;
    for (let k = 0; k < middle.length; k++) {
      const part = v[k] - along * middle[k];
      squared += part * part;
    }
    return Math.sqrt(squared);
  }

  support(v: Float64Array, origin: Float64Array): number {
    const { center, radius, dimension: d } = this.sphere;
    let squared = 0;
    let along = 0;
    for (let k = 0; k < d; k++) {
      squared += v[k] * v[k];
      along += v[k] * this.middle[k];
    }
    const size = Math.sqrt(squared);
    const least = -along >= size * this.cos ? -size : this.cos * along - this.sin * this.across(v, along);
    let value = radius * least;
    let magnitude = 4 * size * radius;
    for (let k = 0; k < d; k++) {
      const term = v[k] * (center[k] - origin[k]);
      value += term;
      magnitude += Math.abs(term);
    }
    return value - (d + 2) * ULP * magnitude;
  }

  closest(point: Float64Array, out: Float64Array): void {
    const { center, radius, dimension: d } = this.sphere;
    for (let k = 0; k < d; k++) out[k] = point[k] - center[k];
    const along = dot(out, this.middle, d);
    const across = this.across(out, along);
    const size = norm(out, d);
    const isWithin = along > size * this.cos;
    const outward = isWithin ? 1 / size : across > 0 ? this.sin / across : 0;
    const upward = isWithin ? 0 : across > 0 ? this.cos - outward * along : 1;
    for (let k = 0; k < d; k++) out[k] = center[k] + radius * (outward * out[k] + upward * this.middle[k]);
  }
}
