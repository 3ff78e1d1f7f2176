/**
 * Upper triangular factors R, stored by rows, with RᵀR = Σ rowᵀ·row. That sum is never formed, so R keeps
 * twice the digits that its Cholesky factor would.
 */

/** Writes R for `count` rows of `size` numbers, by modified Gram–Schmidt. It destroys the rows. */
export function triangulate(
  rows: Float64Array,
  count: number,
  size: number,
  factor: Float64Array,
  at: number,
): void {
  const end = count * size;
  for (let i = 0; i < size; i++) {
    const line = at + i * size;
    let squared = 0;
    for (let row = i; row < end; row += size) squared += rows[row] * rows[row];
    const pivot = Math.sqrt(squared);
    const inverse = pivot > 0 ? 1 / pivot : 0;
    for (let k = 0; k < i; k++) factor[line + k] = 0;
    factor[line + i] = pivot;
    for (let k = i + 1; k < size; k++) {
      let overlap = 0;
      for (let row = 0; row < end; row += size) overlap += rows[row + i] * rows[row + k];
      factor[line + k] = overlap * inverse;
      const share = overlap * inverse * inverse;
      if (share !== 0) for (let row = 0; row < end; row += size) rows[row + k] -= share * rows[row + i];
    }
  }
}

/** x ← R⁻ᵀx. */
export function solveTransposed(factor: Float64Array, at: number, x: Float64Array, size: number): void {
  for (let i = 0; i < size; i++) {
    let sum = x[i];
    for (let k = 0; k < i; k++) sum -= factor[at + k * size + i] * x[k];
    x[i] = sum / factor[at + i * size + i];
  }
}

/** x ← R⁻¹x. */
export function solveUpper(factor: Float64Array, at: number, x: Float64Array, size: number): void {
  for (let i = size - 1; i >= 0; i--) {
    let sum = x[i];
    for (let k = i + 1; k < size; k++) sum -= factor[at + i * size + k] * x[k];
    x[i] = sum / factor[at + i * size + i];
  }
}
