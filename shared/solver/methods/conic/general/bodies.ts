/**
 * All the regions of one conic form, as the interior-point method sees them. A region feels its bend,
 * (direction in) − (direction out), as a force, and its point gives way to it:
 *
 *     Δpoint = (its move at no change of bend) − GᵀG·Δbend
 *
 * Arrays passed in are indexed by the region's place in the chain.
 */
export interface Bodies {
  /** The sum of the weights of the complementary pairs. */
  readonly degree: number;
  /** The work of one iteration. */
  readonly cost: number;
  /** Sets the multipliers so that each complementary product is this. */
  centre(product: number): void;
  /** Writes each d×d root G, and returns the sum of the complementary products. */
  linearise(roots: Float64Array): number;
  /** Starts a step, and writes each point's move at no change of bend. */
  aim(target: number, correction: number, bends: Float64Array, moves: Float64Array): void;
  /** Adds the answer to a change of bends to the step and to `moves`. */
  push(changes: Float64Array, moves: Float64Array): void;
  /** The reciprocal of the longest feasible step. */
  pressure(): number;
  advance(alpha: number): void;
  writePoints(points: Float64Array): void;
}

/** A region's form and its place in the chain. */
export interface Placed<Form> {
  readonly index: number;
  readonly form: Form;
}
