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
    if (width > 3) this.#gramBesideDiagonal(first, end, weights, out, at);
  }

  #gramBesideDiagonal(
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
  private readonly shares: Float64Array;

  constructor(count: number, width: number) {
    this.left = new Rows(count * width, width);
    this.right = new Rows(count * width, width);
    this.shares = allot(width);
    this.overPivots = allot(count * width);
  }

  /** Takes off row i of the matrix at `top` its shares of the rows above, from this column on. */
  #reduce(matrix: Float64Array, top: number, i: number, column: number): void {
    const { shares } = this;
    const { width } = this.left;
    for (let k = column; k < width; k += 3) {
      let x = 0;
      let y = 0;
      let z = 0;
      let at = top + k;
      for (let p = 0; p < i; p++, at += width) {
        const share = shares[p];
        x += share * matrix[at];
        y += share * matrix[at + 1];
        z += share * matrix[at + 2];
      }
      matrix[at] -= x;
      matrix[at + 1] -= y;
      matrix[at + 2] -= z;
    }
  }

  /**
   * Gaussian elimination on the pair that begins at row `first`. With S = LDLᵀ, it leaves DLᵀ in the upper triangle
   * of S and L⁻¹Q in the place of Q, and writes QᵀS⁻¹Q.
   */
  eliminate(first: number, out: Float64Array, at: number): void {
    const { width, values: s } = this.left;
    const q = this.right.values;
    const { overPivots, shares } = this;
    const top = first * width;
    for (let i = 0, row = top; i < width; i++, row += width) {
      for (let p = 0; p < i; p++) shares[p] = s[top + p * width + i] * overPivots[first + p];
      if (i > 0) {
        this.#reduce(s, top, i, i - (i % 3));
        this.#reduce(q, top, i, 0);
      }
      overPivots[first + i] = 1 / s[row + i];
    }
    this.right.gram(first, first + width, this.overPivots, out, at);
  }

  /** Writes the inverse of the first S. */
  invert(out: Float64Array, at: number): void {
    const { width, values: q } = this.right;
    for (let k = 0; k < q.length; k++) q[k] = 0;
    for (let k = 0; k < q.length; k += width + 1) q[k] = 1;
    this.eliminate(0, out, at);
  }
}
