/**
 * Upper triangular factors R, stored by rows, with RᵀR = Σ rowᵀ·row. That sum is never formed, so R keeps
 * twice the digits that its Cholesky factor would.
 */

/**
 * Writes R for `count` rows of `size` numbers, and for those of I times `diagonal`, by one Householder reflection for
 * each column. It destroys the rows.
 */
export function triangulate(
  rows: number[],
  count: number,
  size: number,
  factor: number[],
  diagonal = 0,
): void {
  const end = count * size;
  for (let i = 0, line = 0; i < size; i++, line += size) {
    let squared = diagonal * diagonal;
    for (let row = i; row < end; row += size) squared += rows[row] * rows[row];
    const pivot = Math.sqrt(squared);
    const overPivot = pivot && 1 / pivot;
    const overSum = pivot && 1 / (diagonal + pivot);
    for (let k = 0; k < i; k++) factor[line + k] = 0;
    factor[line + i] = pivot;
    for (let k = i + 1; k < size; k++) {
      let overlap = 0;
      for (let row = i, ahead = k - i; row < end; row += size) overlap += rows[row] * rows[row + ahead];
      factor[line + k] = overlap * overPivot;
      const share = overlap * overPivot * overSum;
      if (share === 0) continue;
      for (let row = i, ahead = k - i; row < end; row += size) rows[row + ahead] -= share * rows[row];
    }
  }
}

/** x ← R⁻ᵀx. */
export function solveTransposed(factor: number[], x: number[], size: number): void {
  for (let i = 0; i < size; i++) {
    let sum = x[i];
    for (let k = 0; k < i; k++) sum -= factor[k * size + i] * x[k];
    x[i] = sum / factor[i * size + i];
  }
}

/** x ← R⁻¹x. */
export function solveUpper(factor: number[], x: number[], size: number): void {
  for (let i = size - 1; i >= 0; i--) {
    let sum = x[i];
    for (let k = i + 1; k < size; k++) sum -= factor[i * size + k] * x[k];
    x[i] = sum / factor[i * size + i];
  }
}
