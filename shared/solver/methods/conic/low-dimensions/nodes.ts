/**
 * The records of the interior-point method that is unrolled for three dimensions. A node is a region or a
 * fixed end, with the leg that leaves it. A symmetric matrix is held as xx, xy, xz, yy, yz, zz.
 *
 * The method keeps only scalars positive, and lets directions and points stray from their unit balls on the
 * way. So it needs no square roots and no cone scaling, and has no guarantee of converging.
 */

/** The node's point is ORIGIN + OFFSET. */
export const ORIGIN = 0;
export const OFFSET = 3;
/** z out − z in, and its change in this step. */
export const BEND = 6;
export const BEND_STEP = 9;
/** The point moves by DRIFT + COMPLIANCE·BEND_STEP. */
export const DRIFT = 12;
export const COMPLIANCE = 15;

/** The leg's direction z, its length t and its slack s = (1 − ‖z‖²)/2. Then their steps. */
export const Z = 21;
export const T = 24;
export const S = 25;
export const Z_STEP = 26;
export const T_STEP = 29;
export const S_STEP = 30;
/** The leg's displacement changes by STRETCH + C·Z_STEP. */
export const STRETCH = 31;

/** The leg's part of the factor: a symmetric inverse, and a full matrix by rows. */
export const INVERSE = 34;
export const FOLLOW = 40;

export const STRIDE = 49;

export interface Nodes {
  readonly v: Float64Array;
  /** Where the last node's record begins. Its leg, if the chain is a loop, leads to the first node. */
  readonly last: number;
  /** Where the record of the last leg begins. */
  readonly lastLeg: number;
}

/** The regions of one kind. Each holds pairs of positive numbers whose products are steered to 0. */
export interface Regions {
  /** The sum of the pairs' weights. */
  readonly degree: number;
  readonly cost: number;
  /** Sets the pairs to products near μ. */
  centre(v: Float64Array, mu: number): void;
  /** Writes COMPLIANCE, and returns the sum of the products. */
  linearise(v: Float64Array): number;
  /** Starts a step and writes DRIFT. `correction` weighs the second-order terms of the step before. */
  aim(v: Float64Array, target: number, correction: number): void;
  /** Adds the answer to BEND_STEP, and returns the reciprocal of the longest step that stays positive. */
  finish(v: Float64Array): number;
  /** Takes the step and writes OFFSET. */
  advance(v: Float64Array, alpha: number): void;
  /** Draws each point that has strayed back into its region. */
  confine?(v: Float64Array): void;
}
