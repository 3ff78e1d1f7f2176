/**
 * Upper triangular factors R, stored by rows, with RᵀR = Σ rowᵀ·row. That sum is never formed, so R keeps
 * twice the digits that its Cholesky factor would.
 */

/**
 * Adds `count` rows of `size` numbers to the sum, by one Householder reflection for each column. It destroys the
 * rows. Only the first `columns` are worked on, and the others are taken to be 0, as they must be in R.
 */
export function absorb(
  rows: number[],
  count: number,
  size: number,
  factor: number[],
  at: number,
  columns = size,
): void {
  const end = count * size;
  for (let i = 0; i < columns; i++) {
    const line = at + i * size;
    let squared = 0;
    for (let row = i; row < end; row += size) squared += rows[row] * rows[row];
    if (squared === 0) continue;
    const before = factor[line + i];
    const pivot = Math.sqrt(before * before + squared);
    const overPivot = 1 / pivot;
    const overSum = 1 / (before + pivot);
    factor[line + i] = pivot;
    for (let k = i + 1; k < columns; k++) {
      const old = factor[line + k];
      let overlap = before * old;
      for (let row = i, ahead = k - i; row < end; row += size) overlap += rows[row] * rows[row + ahead];
      factor[line + k] = overlap * overPivot;
      const share = (old + overlap * overPivot) * overSum;
      if (share !== 0)
        for (let row = i, ahead = k - i; row < end; row += size) rows[row + ahead] -= share * rows[row];
    }
  }
}

/** Writes R for these rows alone. It destroys them. */
export function triangulate(rows: number[], count: number, size: number, factor: number[], at: number): void {
  for (let k = 0; k < size * size; k++) factor[at + k] = 0;
  absorb(rows, count, size, factor, at);
}

/** x ← R⁻ᵀx. */
export function solveTransposed(factor: number[], at: number, x: number[], size: number): void {
  for (let i = 0; i < size; i++) {
    let sum = x[i];
    for (let k = 0; k < i; k++) sum -= factor[at + k * size + i] * x[k];
    x[i] = sum / factor[at + i * size + i];
  }
}

/** x ← R⁻¹x. */
export function solveUpper(factor: number[], at: number, x: number[], size: number): void {
  for (let i = size - 1; i >= 0; i--) {
    let sum = x[i];
    for (let k = i + 1; k < size; k++) sum -= factor[at + i * size + k] * x[k];
    x[i] = sum / factor[at + i * size + i];
  }
}
