/**
 * Gaussian elimination on systems [S Q], three pivots at a time. S is positive definite, and only its upper triangle
 * is read. With S = LDLᵀ, elimination leaves [DLᵀ L⁻¹Q]. Each system goes by its first row.
 */
import { allot, type Numbers } from "./arena.ts";
import { Rows } from "./rows.ts";

export class Factors {
  /** Their vectors are the rows of Q. */
  readonly rows: Rows;
  /** Two vectors side by side, for `forward` and `backward`. */
  readonly sides: Numbers;
  /** By row: D⁻¹, and D⁻¹L⁻¹m. */
  private readonly overPivots: Numbers;
  private readonly solved: Numbers;

  constructor(count: number, width: number) {
    this.rows = new Rows(count * width, width, 2 * width);
    this.sides = allot(2 * width);
    this.overPivots = allot(count * width);
    this.solved = allot(count * width);
  }

  /** Takes off the three rows from `row` their shares of the three from `pivot`, from their diagonal on. */
  private reduce(row: number, pivot: number, column: number): void {
    const { stride, values: s } = this.rows;
    const { overPivots } = this;
    const from = pivot * stride + column;
    const ax = overPivots[pivot] * s[from];
    const bx = overPivots[pivot] * s[from + 1];
    const cx = overPivots[pivot] * s[from + 2];
    const ay = overPivots[pivot + 1] * s[from + stride];
    const by = overPivots[pivot + 1] * s[from + stride + 1];
    const cy = overPivots[pivot + 1] * s[from + stride + 2];
    const az = overPivots[pivot + 2] * s[from + 2 * stride];
    const bz = overPivots[pivot + 2] * s[from + 2 * stride + 1];
    const cz = overPivots[pivot + 2] * s[from + 2 * stride + 2];
    for (let i = from, to = row * stride + column, end = (row + 1) * stride; to < end; i++, to++) {
      const x = s[i];
      const y = s[i + stride];
      const z = s[i + stride + stride];
      s[to] -= ax * x + ay * y + az * z;
      s[to + stride] -= bx * x + by * y + bz * z;
      s[to + stride + stride] -= cx * x + cy * y + cz * z;
    }
  }

  /** Writes the upper triangle of QᵀS⁻¹Q. */
  eliminate(first: number, out: Numbers, at: number): void {
    const { rows, overPivots } = this;
    const { width, stride, values: s } = rows;
    for (let k = 0, row = first; k < width; k += 3, row += 3) {
      for (let pivot = first; pivot < row; pivot += 3) this.reduce(row, pivot, k);
      const top = row * stride + k;
      const d0 = 1 / s[top];
      const l10 = s[top + 1] * d0;
      const l20 = s[top + 2] * d0;
      const d1 = 1 / (s[top + stride + 1] - l10 * s[top + 1]);
      s[top + stride + 2] -= l10 * s[top + 2];
      const l21 = s[top + stride + 2] * d1;
      overPivots[row] = d0;
      overPivots[row + 1] = d1;
      overPivots[row + 2] = 1 / (s[top + 2 * stride + 2] - l20 * s[top + 2] - l21 * s[top + stride + 2]);
      for (let i = top + 3, end = (row + 1) * stride; i < end; i++) {
        const x = s[i];
        const y = s[i + stride] - l10 * x;
        s[i + stride] = y;
        s[i + stride + stride] -= l20 * x + l21 * y;
      }
    }
    rows.gram(first, first + width, overPivots, out, at, width);
  }

  /** With the sides m and r, takes QᵀS⁻¹m off r. */
  forward(first: number): void {
    const { sides, overPivots, solved } = this;
    const { width, stride, values: s } = this.rows;
    for (let k = 0, row = first; k < width; k += 3, row += 3) {
      const top = row * stride + k;
      const x = overPivots[row] * sides[k];
      const y = overPivots[row + 1] * (sides[k + 1] - x * s[top + 1]);
      const z = overPivots[row + 2] * (sides[k + 2] - x * s[top + 2] - y * s[top + stride + 2]);
      solved[row] = x;
      solved[row + 1] = y;
      solved[row + 2] = z;
      for (let column = k + 3, i = top + 3; column < stride; column++, i++) {
        sides[column] -= x * s[i] + y * s[i + stride] + z * s[i + stride + stride];
      }
    }
  }

  /** With r as the second side, sets the first to S⁻¹(m − Qr), for the m that `forward` had. */
  backward(first: number): void {
    const { sides, overPivots, solved } = this;
    const { width, stride, values: s } = this.rows;
    for (let k = width - 3, row = first + k; k >= 0; k -= 3, row -= 3) {
      const top = row * stride + k;
      let x = 0;
      let y = 0;
      let z = 0;
      for (let column = k + 3, i = top + 3; column < stride; column++, i++) {
        const known = sides[column];
        x += known * s[i];
        y += known * s[i + stride];
        z += known * s[i + stride + stride];
      }
      z = solved[row + 2] - overPivots[row + 2] * z;
      y = solved[row + 1] - overPivots[row + 1] * (y + z * s[top + stride + 2]);
      sides[k] = solved[row] - overPivots[row] * (x + z * s[top + 2] + y * s[top + 1]);
      sides[k + 1] = y;
      sides[k + 2] = z;
    }
  }
}
