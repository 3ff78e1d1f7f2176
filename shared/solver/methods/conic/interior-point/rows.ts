/**
 * The dense algebra of the method. A vector is padded with zeros to a multiple of three coordinates, and each loop
 * takes three at a time: V8 does not unroll, and a loop over single coordinates is three times as slow.
 */
import { allot } from "./arena.ts";

export function paddedWidth(dimension: number): number {
  return dimension + ((3 - (dimension % 3)) % 3);
}

export function paddedDot(a: Float64Array, i: number, b: Float64Array, j: number, width: number): number {
  let sum = a[i] * b[j] + a[i + 1] * b[j + 1] + a[i + 2] * b[j + 2];
  for (let k = 3; k < width; k++) sum += a[i + k] * b[j + k];
  return sum;
}

/** Vectors side by side. A method takes those from `first` up to `end`, and arrays of weights go by row. */
export class Rows {
  readonly width: number;
  readonly values: Float64Array;

  constructor(count: number, width: number) {
    this.width = width;
    this.values = allot(count * width);
  }

  /** Adds to each row's weight its dot product with the vector at `at`. */
  project(first: number, end: number, vectors: Float64Array, at: number, weights: Float64Array): void {
    const { width, values } = this;
    for (let k = 0; k < width; k += 3) {
      const x = vectors[at + k];
      const y = vectors[at + k + 1];
      const z = vectors[at + k + 2];
      for (let row = first, i = first * width + k; row < end; row++, i += width) {
        weights[row] += x * values[i] + y * values[i + 1] + z * values[i + 2];
      }
    }
  }

  /** Writes Σ weight·row. */
  combine(first: number, end: number, weights: Float64Array, out: Float64Array, at: number): void {
    const { width, values } = this;
    for (let k = 0; k < width; k += 3) {
      let x = 0;
      let y = 0;
      let z = 0;
      for (let row = first, i = first * width + k; row < end; row++, i += width) {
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

  /** Writes the Gram matrix Σ weight·rowᵀ·row, which is symmetric to the last bit. */
  gram(first: number, end: number, weights: Float64Array, out: Float64Array, at: number): void {
    const { width, values } = this;
    for (let k = 0; k < width; k += 3) {
      let xx = 0;
      let xy = 0;
      let xz = 0;
      let yy = 0;
      let yz = 0;
      let zz = 0;
      for (let row = first, i = first * width + k; row < end; row++, i += width) {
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
      const top = at + k * width + k;
      out[top] = xx;
      out[top + 1] = out[top + width] = xy;
      out[top + 2] = out[top + 2 * width] = xz;
      out[top + width + 1] = yy;
      out[top + width + 2] = out[top + 2 * width + 1] = yz;
      out[top + 2 * width + 2] = zz;
    }
    if (width > 3) this.gramBesideDiagonal(first, end, weights, out, at);
  }

  private gramBesideDiagonal(
    first: number,
    end: number,
    weights: Float64Array,
    out: Float64Array,
    at: number,
  ): void {
    const { width, values } = this;
    for (let k = 3; k < width; k += 3) {
      for (let column = 0; column < k; column++) {
        let x = 0;
        let y = 0;
        let z = 0;
        for (
          let row = first, i = first * width + k, j = first * width + column;
          row < end;
          row++, i += width, j += width
        ) {
          const weight = weights[row] * values[j];
          if (weight === 0) continue;
          x += weight * values[i];
          y += weight * values[i + 1];
          z += weight * values[i + 2];
        }
        const beside = at + column * width + k;
        out[beside] = out[at + k * width + column] = x;
        out[beside + 1] = out[at + (k + 1) * width + column] = y;
        out[beside + 2] = out[at + (k + 2) * width + column] = z;
      }
    }
  }
}

/** Pairs of square matrices: a positive definite S, and any Q beside it. */
export class Factors {
  readonly left: Rows;
  readonly right: Rows;
  /** D⁻¹. */
  readonly overPivots: Float64Array;

  constructor(count: number, width: number) {
    this.left = new Rows(count * width, width);
    this.right = new Rows(count * width, width);
    this.overPivots = allot(count * width);
  }

  /**
   * Gaussian elimination on the pair that begins at row `first`. With S = LDLᵀ, it leaves DLᵀ in the upper triangle
   * of S and L⁻¹Q in the place of Q, and writes QᵀS⁻¹Q.
   */
  eliminate(first: number, out: Float64Array, at: number): void {
    const { width, values: s } = this.left;
    const q = this.right.values;
    const end = (first + width) * width;
    for (let p = 0, pivot = first * width; p < width; p++, pivot += width) {
      const over = 1 / s[pivot + p];
      this.overPivots[first + p] = over;
      for (let row = pivot + width, column = pivot + p + 1; row < end; row += width, column++) {
        const share = s[column] * over;
        for (let to = row, from = pivot; to < row + width; to += 3, from += 3) {
          s[to] -= share * s[from];
          s[to + 1] -= share * s[from + 1];
          s[to + 2] -= share * s[from + 2];
          q[to] -= share * q[from];
          q[to + 1] -= share * q[from + 1];
          q[to + 2] -= share * q[from + 2];
        }
      }
    }
    this.right.gram(first, first + width, this.overPivots, out, at);
  }

  /** Writes the inverse of the first S. */
  invert(out: Float64Array, at: number): void {
    const { width, values: q } = this.right;
    for (let k = 0; k < q.length; k += 3) q[k] = q[k + 1] = q[k + 2] = 0;
    for (let k = 0; k < q.length; k += width + 1) q[k] = 1;
    this.eliminate(0, out, at);
  }
}
