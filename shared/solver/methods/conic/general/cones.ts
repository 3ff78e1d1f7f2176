/**
 * Second-order cones under Nesterov–Todd scaling. Each holds a complementary pair a, b with ‖a₁‖ < a₀ and
 * ‖b₁‖ < b₀, where a₀ never changes:
 *
 *     a leg:   a = (1, −direction)     b = (length, displacement)
 *     a ball:  a = (radius, u − c)     b = its multiplier
 *
 * With J = diag(1, −I), the scaling W² = η²(2wwᵀ − J) maps a to b, and λ = Wa. A Newton step towards
 * a∘b = target·e, with Mehrotra's term from the step before, is
 *
 *     Δb = −b + target·Ja/det a − W(λ \ (WΔa ∘ W⁻¹Δb)) − W²Δa
 *
 * The determinants a₀² − ‖a₁‖² and b₀² − ‖b₁‖² are carried along each step and never worked out again:
 * near the boundary that difference has no digits left, and iterates would leave their cones.
 */
import { MAX_DIMENSION } from "../../../../input.ts";
import type { Vector } from "../../../math/vector.ts";

const lambda = new Float64Array(MAX_DIMENSION + 1);
const term = new Float64Array(MAX_DIMENSION + 1);

/** term ← Wterm/η. */
function applyScaling(w: Float64Array, at: number, size: number): void {
  let along = 0;
  for (let k = 1; k <= size; k++) along += w[at + k] * term[k];
  const share = term[0] + along / (1 + w[at]);
  term[0] = w[at] * term[0] + along;
  for (let k = 1; k <= size; k++) term[k] += share * w[at + k];
}

/** xᵀJy. */
function lorentz(x: Float64Array, y: Float64Array, at: number, end: number): number {
  let sum = x[at] * y[at];
  for (let k = at + 1; k < end; k++) sum -= x[k] * y[k];
  return sum;
}

/** The reciprocal of the longest step along Δ that keeps x in its cone. */
function pressure(x: Float64Array, step: Float64Array, at: number, end: number, det: number): number {
  const slope = lorentz(x, step, at, end) / det;
  return Math.sqrt(Math.max(0, slope * slope - lorentz(step, step, at, end) / det)) - slope;
}

/** Moves x along Δ, and returns its new determinant. */
function move(
  x: Float64Array,
  step: Float64Array,
  at: number,
  end: number,
  det: number,
  alpha: number,
): number {
  const moved = det + alpha * (2 * lorentz(x, step, at, end) + alpha * lorentz(step, step, at, end));
  for (let k = at; k < end; k++) x[k] += alpha * step[k];
  return moved;
}

export class Cones {
  count = 0;
  /** Cone c has its numbers from `starts[c]` to `starts[c + 1]`. */
  readonly starts: Int32Array;
  readonly a: Float64Array;
  readonly b: Float64Array;
  readonly stepB: Float64Array;
  private readonly stepA: Float64Array;
  private readonly w: Float64Array;
  private readonly detA: Float64Array;
  private readonly detB: Float64Array;
  private readonly etaSquared: Float64Array;
  private readonly gamma: Float64Array;

  /** `numbers` is the sum of the sizes of the cones' vector parts. */
  constructor(cones: number, numbers: number) {
    this.starts = new Int32Array(cones + 1);
    this.a = new Float64Array(cones + numbers);
    this.b = new Float64Array(cones + numbers);
    this.stepA = new Float64Array(cones + numbers);
    this.stepB = new Float64Array(cones + numbers);
    this.w = new Float64Array(cones + numbers);
    this.detA = new Float64Array(cones);
    this.detB = new Float64Array(cones);
    this.etaSquared = new Float64Array(cones);
    this.gamma = new Float64Array(cones);
  }

  /** Adds a pair with b₀ = ‖b₁‖ + margin. */
  add(size: number, a0: number, a1: Vector, margin: number, b1: Vector): void {
    const c = this.count++;
    const at = this.starts[c];
    this.starts[c + 1] = at + size + 1;
    let squared = 0;
    for (let k = 0; k < size; k++) {
      this.a[at + 1 + k] = a1[k];
      this.b[at + 1 + k] = b1[k];
      squared += b1[k] * b1[k];
    }
    this.a[at] = a0;
    this.b[at] = Math.sqrt(squared) + margin;
    this.detA[c] = lorentz(this.a, this.a, at, at + size + 1);
    this.detB[c] = margin * (margin + 2 * Math.sqrt(squared));
  }

  /** Works out the scalings, and returns Σ a·b. */
  scale(): number {
    const { a, b, w, starts, detA, detB } = this;
    let gap = 0;
    for (let c = 0; c < this.count; c++) {
      const at = starts[c];
      const end = starts[c + 1];
      // a·b as a sum of positive terms.
      const overA = 1 / a[at];
      const overB = 1 / b[at];
      let product = detA[c] * overA * overA + detB[c] * overB * overB;
      for (let k = at + 1; k < end; k++) {
        const misfit = a[k] * overA + b[k] * overB;
        product += misfit * misfit;
      }
      product *= 0.5 * a[at] * b[at];
      gap += product;
      const sizeA = Math.sqrt(detA[c]);
      const sizeB = Math.sqrt(detB[c]);
      const gamma = Math.sqrt(0.5 + (0.5 * product) / (sizeA * sizeB));
      const shareA = 0.5 / (gamma * sizeA);
      const shareB = 0.5 / (gamma * sizeB);
      w[at] = b[at] * shareB + a[at] * shareA;
      for (let k = at + 1; k < end; k++) w[k] = b[k] * shareB - a[k] * shareA;
      this.gamma[c] = gamma;
      this.etaSquared[c] = sizeB / sizeA;
    }
    return gap;
  }

  /** Writes the symmetric root of η²(I + 2w₁w₁ᵀ), by which Δb₁ answers −Δa₁, into rows `width` apart. */
  writeRoot(c: number, rows: Float64Array, rowsAt: number, width: number): void {
    const { w } = this;
    const at = this.starts[c] + 1;
    const size = this.starts[c + 1] - at;
    const eta = Math.sqrt(this.etaSquared[c]);
    let squared = 0;
    for (let k = 0; k < size; k++) squared += w[at + k] * w[at + k];
    const share = (2 * eta) / (1 + Math.sqrt(1 + 2 * squared));
    for (let i = 0; i < size; i++) {
      for (let k = 0; k < size; k++) rows[rowsAt + i * width + k] = share * w[at + i] * w[at + k];
      rows[rowsAt + i * width + i] += eta;
    }
  }

  /** Starts a step with Δa = 0. `correction` weighs Mehrotra's term. */
  aim(target: number, correction: number): void {
    const { a, b, stepA, stepB, starts } = this;
    for (let c = 0; c < this.count; c++) {
      const at = starts[c];
      const end = starts[c + 1];
      const pull = target / this.detA[c];
      stepB[at] = pull * a[at] - b[at];
      for (let k = at + 1; k < end; k++) stepB[k] = -pull * a[k] - b[k];
      if (correction > 0) this.correct(c, correction);
      for (let k = at + 1; k < end; k++) stepA[k] = 0;
    }
  }

  /** In units where det λ = 1: p = WΔa, and W⁻¹Δb = −λ − p, as the step before aimed at 0. */
  private correct(c: number, weight: number): void {
    const { a, b, w } = this;
    const at = this.starts[c];
    const size = this.starts[c + 1] - at - 1;
    const gamma = this.gamma[c];
    const overA = 1 / Math.sqrt(this.detA[c]);
    const overB = overA / this.etaSquared[c];
    const a0 = a[at] * overA;
    const b0 = b[at] * overB;
    const over = 1 / (a0 + b0 + 2 * gamma);
    term[0] = 0;
    for (let k = 1; k <= size; k++) {
      lambda[k] = ((gamma + a0) * b[at + k] * overB + (gamma + b0) * a[at + k] * overA) * over;
      term[k] = this.stepA[at + k] * overA;
    }
    applyScaling(w, at, size);
    // −λ \ (p ∘ (−λ − p)) = p + λ \ (p∘p)
    let squared = term[0] * term[0];
    let along = 0;
    for (let k = 1; k <= size; k++) {
      squared += term[k] * term[k];
      along += lambda[k] * term[k];
    }
    const head = gamma * squared - 2 * term[0] * along;
    for (let k = 1; k <= size; k++) term[k] += (2 * term[0] * term[k] - head * lambda[k]) / gamma;
    term[0] += head;
    applyScaling(w, at, size);
    const scale = weight / overB;
    for (let k = 0; k <= size; k++) this.stepB[at + k] += scale * term[k];
  }

  /** Adds `change` to Δa₁, and its answer to Δb. */
  push(c: number, change: Float64Array, changeAt: number): void {
    const { w, stepA, stepB } = this;
    const at = this.starts[c] + 1;
    const size = this.starts[c + 1] - at;
    const etaSquared = this.etaSquared[c];
    let along = 0;
    for (let k = 0; k < size; k++) along += 2 * w[at + k] * change[changeAt + k];
    stepB[at - 1] -= etaSquared * along * w[at - 1];
    for (let k = 0; k < size; k++) {
      stepA[at + k] += change[changeAt + k];
      stepB[at + k] -= etaSquared * (change[changeAt + k] + along * w[at + k]);
    }
  }

  /** The reciprocal of the longest step that stays in every cone. */
  pressure(): number {
    const { starts } = this;
    let most = 0;
    for (let c = 0; c < this.count; c++) {
      const onA = pressure(this.a, this.stepA, starts[c], starts[c + 1], this.detA[c]);
      const onB = pressure(this.b, this.stepB, starts[c], starts[c + 1], this.detB[c]);
      most = Math.max(most, onA, onB);
    }
    return most;
  }

  advance(alpha: number): void {
    const { b, starts, detA, detB } = this;
    for (let c = 0; c < this.count; c++) {
      const at = starts[c];
      const end = starts[c + 1];
      detA[c] = move(this.a, this.stepA, at, end, detA[c], alpha);
      detB[c] = move(b, this.stepB, at, end, detB[c], alpha);
      // b may shrink to its apex, far below the rounding of earlier steps, so b₀ follows the determinant.
      let squared = detB[c];
      for (let k = at + 1; k < end; k++) squared += b[k] * b[k];
      b[at] = Math.sqrt(squared);
    }
  }
}
