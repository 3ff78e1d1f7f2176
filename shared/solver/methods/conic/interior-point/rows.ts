/**
 * The dense algebra of the method. A vector is padded with zeros to a multiple of three coordinates, and each loop
 * takes three at a time: V8 does not unroll, and it checks every index, so what counts is how often an array is read.
 */
import { allot, type Numbers } from "./arena.ts";

/** Vectors side by side. A method takes those from `first` up to `end`, and arrays of weights go by row. */
export class Rows {
  readonly width: number;
  /** Each vector is the last `width` of so many values. */
  readonly stride: number;
  readonly values: Numbers;

  constructor(count: number, width: number, stride = width) {
    this.width = width;
    this.stride = stride;
    this.values = allot(count * stride);
  }

  /** Sets each row's weight to its dot product with the vector at `at`. */
  project(first: number, end: number, vectors: Numbers, at: number, weights: Numbers): void {
    const { width, stride, values } = this;
    for (let k = 0; k < width; k += 3) {
      const x = vectors[at + k];
      const y = vectors[at + k + 1];
      const z = vectors[at + k + 2];
      for (let row = first, i = (first + 1) * stride - width + k; row < end; row++, i += stride) {
        weights[row] = (k > 0 ? weights[row] : 0) + x * values[i] + y * values[i + 1] + z * values[i + 2];
      }
    }
  }

  /** Writes Σ weight·row. */
  combine(first: number, end: number, weights: Numbers, out: Numbers, at: number): void {
    const { width, stride, values } = this;
    for (let k = 0; k < width; k += 3) {
      let x = 0;
      let y = 0;
      let z = 0;
      for (let row = first, i = (first + 1) * stride - width + k; row < end; row++, i += stride) {
        const weight = weights[row];
        x += weight * values[i];
        y += weight * values[i + 1];
        z += weight * values[i + 2];
      }
      out[at + k] = x;
      out[at + k + 1] = y;
      out[at + k + 2] = z;
    }
  }

  /** Writes the upper triangle of the Gram matrix Σ weight·rowᵀ·row, with its rows `pitch` apart. */
  gram(first: number, end: number, weights: Numbers, out: Numbers, at: number, pitch: number): void {
    const { width, stride, values } = this;
    for (let k = 0; k < width; k += 3) {
      let xx = 0;
      let xy = 0;
      let xz = 0;
      let yy = 0;
      let yz = 0;
      let zz = 0;
      for (let row = first, i = (first + 1) * stride - width + k; row < end; row++, i += stride) {
        const weight = weights[row];
        const x = values[i];
        const y = values[i + 1];
        const z = values[i + 2];
        xx += weight * x * x;
        xy += weight * x * y;
        xz += weight * x * z;
        yy += weight * y * y;
        yz += weight * y * z;
        zz += weight * z * z;
      }
      const top = at + k * pitch + k;
      out[top] = xx;
      out[top + 1] = xy;
      out[top + 2] = xz;
      out[top + pitch + 1] = yy;
      out[top + pitch + 2] = yz;
      out[top + 2 * pitch + 2] = zz;
    }
    if (width > 3) this.gramBeside(first, end, weights, out, at, pitch);
  }

  /** The part of `gram` that is beside the 3×3 blocks on the diagonal. */
  gramBeside(first: number, end: number, weights: Numbers, out: Numbers, at: number, pitch: number): void {
    const { width, stride, values } = this;
    for (let k = 3; k < width; k += 3) {
      for (let line = 0; line < k; line++) {
        let x = 0;
        let y = 0;
        let z = 0;
        for (let row = first, i = (first + 1) * stride - width + k; row < end; row++, i += stride) {
          const weight = weights[row] * values[i - k + line];
          x += weight * values[i];
          y += weight * values[i + 1];
          z += weight * values[i + 2];
        }
        out[at + line * pitch + k] = x;
        out[at + line * pitch + k + 1] = y;
        out[at + line * pitch + k + 2] = z;
      }
    }
  }
}
