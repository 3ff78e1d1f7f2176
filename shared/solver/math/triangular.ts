/**
 * An upper triangular R, by rows, with RᵀR = Σ rowᵀ·row. Rotating rows in never forms that sum, so it
 * keeps twice the digits that a Cholesky factor of the sum would.
 */

/** Rotates `row` into R, and destroys it. */
export function absorbRow(factor: Float64Array, at: number, row: Float64Array, size: number): void {
  for (let i = 0; i < size; i++) {
    const entry = row[i];
    if (entry === 0) continue;
    const line = at + i * size;
    const pivot = factor[line + i];
    const length = Math.sqrt(pivot * pivot + entry * entry);
    if (length === 0) continue;
    const cos = pivot / length;
    const sin = entry / length;
    factor[line + i] = length;
    for (let k = i + 1; k < size; k++) {
      const upper = factor[line + k];
      factor[line + k] = cos * upper + sin * row[k];
      row[k] = cos * row[k] - sin * upper;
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
