import type { Reading } from "../../input.ts";
import type { Vector } from "../math/vector.ts";
import type { Contour } from "./boundary.ts";

export interface ShapeReading extends Reading {
  /** Keep each shape's vertices as given, and leave its rings unchecked: for the earth, and for a drawing. */
  readonly isVerbatim?: boolean;
}

/** A checked region: closed, bounded and not empty. It may share arrays with the input, and changes none. */
export interface Shape {
  readonly dimension: number;
  /** True only for a `ConvexShape`. An oracle is convex, but offers no conic form, so it says false. */
  readonly conic: boolean;
  /** The work of one call of `closest` or `support`. */
  readonly cost: number;
  /** Writes a point of the shape that is nearest to `point`. `out` may be `point` itself. */
  closest(point: Float64Array, out: Float64Array): void;
  /**
   * A number no greater than z·(x − origin) for any x in the shape, rounding included, and nearly the least.
   * If `isRough`, the origin is in the shape, and the number may be a third too far below 0.
   */
  support(z: Float64Array, origin: Float64Array, isRough?: boolean): number;
  /** Writes the corners of a box that holds the shape. If `isRough`, a dear shape may give a far larger one. */
  bounds(min: Float64Array, max: Float64Array, isRough?: boolean): void;
  /** In the plane: each outline with its holes after it, and each bare line. None if it is not known. */
  boundary(): Contour[];
  /** For a shape that is not convex: a convex one that holds it more tightly than its box. */
  enclosure?(): ConvexShape;
  /** If it is all the points whose distance from `center` is in some range. */
  readonly shell?: Shell;
}

export interface Shell {
  readonly center: Vector;
  readonly innerRadius: number;
  readonly radius: number;
}

/** A convex shape that the interior-point method can take. */
export interface ConvexShape extends Shape {
  readonly conic: true;
  form(): ConicForm;
}

export type ConicForm = HullForm | ConstraintForm;

/** The convex hull of points whose coordinates lie side by side. */
export interface HullForm {
  readonly vertices: Vector;
}

/**
 * The points origin + Σ uₖ·axisₖ whose u meets every constraint. u = 0 meets them all strictly.
 * With no axes it is the origin alone.
 */
export interface ConstraintForm {
  readonly origin: Vector;
  /** How many axes there are: the length of u. */
  readonly rank: number;
  /** The axes, one after another. */
  readonly axes: Vector;
  /** Rows (a, b), each meaning a·u ≤ b. */
  readonly halfspaces: Vector;
  /** Rows (c, r), each meaning ‖u − c‖ ≤ r. */
  readonly balls: Vector;
}

export function isConic(shape: Shape): shape is ConvexShape {
  return shape.conic;
}
