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
  /** Convex, and known only by the caller's function. */
  readonly isOracle?: boolean;
  /** If the caller has declared it: how many times as long as wide the shape is at most. */
  readonly fatness?: number;
  /** The work of one call of `closest` or `support`. */
  readonly cost: number;
  /** Writes a point of the shape that is nearest to `point`. `out` may be `point` itself. */
  closest(point: Float64Array, out: Float64Array): void;
  /** A number no greater than z·(x − origin) for any x in the shape, rounding included, and nearly the least. */
  support(z: Float64Array, origin: Float64Array): number;
  /** Writes the corners of a box that holds the shape. If `isRough`, a dear shape may give a far larger one. */
  bounds(min: Float64Array, max: Float64Array, isRough?: boolean): void;
  /** In the plane, or of a polyline: each outline with its holes after it, and each bare line. None if not known. */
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

/** Mostly the shape itself, so that asking for it allocates nothing. */
export type ConicForm = BallForm | HullForm | EllipsoidForm | BoxForm | IntersectionForm;

export interface BallForm {
  readonly kind: "ball";
  readonly center: Vector;
  readonly radius: number;
}

/** The convex hull of points whose coordinates lie side by side. */
export interface HullForm {
  readonly kind: "hull";
  readonly vertices: Vector;
}

/** The points center + Σ uₖ·axes[k] with ‖u‖ ≤ 1. */
export interface EllipsoidForm {
  readonly kind: "ellipsoid";
  readonly center: Vector;
  readonly axes: readonly Vector[];
}

export interface BoxForm {
  readonly kind: "box";
  readonly min: Vector;
  readonly max: Vector;
}

/** The points origin + Σ uₖ·axes[k] whose u meets the rows of math/constraint-rows.ts. The axes are orthonormal. */
export interface Frame {
  readonly origin: readonly number[];
  readonly axes: readonly (readonly number[])[];
  readonly rows: number[];
  /** No point of the true set is further than this from one of these, once each row is loosened by its blur. */
  readonly thickness: number;
}

/** The origin meets every row strictly. At full rank the axes are those of the problem. */
export interface IntersectionForm extends Pick<Shape, "closest"> {
  readonly kind: "intersection";
  readonly frame: Frame;
  readonly rank: number;
  /** Bounded, and far thicker than the rounding of its constraints. */
  readonly isPlump: boolean;
}

export function isConic(shape: Shape): shape is ConvexShape {
  return shape.conic;
}
