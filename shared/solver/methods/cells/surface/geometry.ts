/**
 * All that the search knows of the surface that it runs on. A point is three numbers of an array, and is known
 * by the offset of its first: the plane is z = 0, and the earth is an ellipsoid in space. So no leg is shorter
 * than its chord, and a linear function of points means the same on both.
 */

export interface Geometry {
  /** How much longer a leg is than its chord. Writes any gradient of that at a, and then at b. */
  excess(points: Float64Array, a: number, b: number, gradient: Float64Array): number;
  /**
   * A minorant of the distance: d(p, q) ≥ value + w·(q − b) − v·(p − a), for p in the region of a and q in that
   * of b. Returns the value, and writes v and then w.
   */
  minorant(points: Float64Array, a: number, b: number, from: Outline, to: Outline, out: Float64Array): number;
  /** Sets `ray` (affine.ts) to a minorant, over box b, of the cost of coming through box a. */
  cast(boxes: Float64Array, a: number, b: number, side: number): void;
  /** Sets the foot and the cost of the cheapest ray from a box to a point. Only a tour rests on them. */
  aim(boxes: Float64Array, a: number, side: number, points: Float64Array, at: number): void;
  /** Keeps the part of a vector that lies along the surface at a point, cut down to a length of 1. */
  level(points: Float64Array, at: number, vector: Float64Array, vectorAt: number): void;
  /** Writes the point of the whole surface where v·p is least. False if there is no one such point. */
  lowestPoint(v: Float64Array, out: Float64Array): boolean;
}

/** Where a box lies with respect to a solid. Only OUTSIDE has to be certain. */
export const OUTSIDE = 0;
export const UNSURE = 1;
export const INSIDE = 2;

/** A share of a leg. One that only grazes a curve seems to meet it up to the root of a rounding error sooner. */
export const CLEARLY_SOONER = 1 - 1e-6;

/** A region as the pieces of its boundary. A point of a piece is known by its share of it, from 0 to 1. */
export interface Outline {
  readonly count: number;
  /** Whether the region has an inside. */
  readonly isSolid: boolean;
  /** The least x, y and z of the region, and then the greatest. */
  readonly bounds: ArrayLike<number>;
  /** The work of one pass over the pieces, and of finding one point of a piece. */
  readonly cost: number;
  readonly pointCost: number;
  /** With its share of the candidates and blocks that are built on it. */
  readonly bytes: number;
  /** A distance beyond the rounding of any of its points. */
  readonly margin: number;
  /** The circle that all its pieces lie on, if there is one. That of a point has radius 0. */
  readonly circle: Circle | undefined;

  pointAt(piece: number, share: number, out: Float64Array, at: number): void;
  /** Writes the first and second derivatives of `pointAt`. */
  derivatives(piece: number, share: number, out: Float64Array, at: number): void;
  /** The ends of piece k are 2k and 2k + 1. Returns the end of another piece that lies on this one, or −1. */
  jointAt(end: number): number;
  /** The piece that is nearest to a point, or nearly so. Writes the share. */
  nearest(points: Float64Array, at: number, share: Float64Array): number;
  /** The first piece that a leg meets, if that is clearly before its end; or −1. Writes the share. */
  firstMet(points: Float64Array, from: number, to: number, share: Float64Array): number;
  contains(points: Float64Array, at: number): boolean;
  /** No more than v·(p − the point) for any p of `span` pieces, from `first` on. */
  lowest(first: number, span: number, v: Float64Array, points: Float64Array, at: number): number;
  /** True only if the two are the same region. */
  equals(other: Outline): boolean;

  /** Writes a box (box.ts) round two or more pieces, and round part of one. */
  encloseRun(boxes: Float64Array, at: number, first: number, span: number): void;
  enclosePart(boxes: Float64Array, at: number, piece: number, from: number, to: number): void;
  /** OUTSIDE holds by more than `margin`. */
  placeOf(boxes: Float64Array, at: number, margin: number): number;
}

export interface Circle {
  readonly x: number;
  readonly y: number;
  readonly z: number;
  readonly radius: number;
  /** The greatest of the surface that it lies on. */
  readonly curvature: number;
}

export function chordBetween(points: Float64Array, a: number, b: number): number {
  const dx = points[b] - points[a];
  const dy = points[b + 1] - points[a + 1];
  const dz = points[b + 2] - points[a + 2];
  return Math.sqrt(dx * dx + dy * dy + dz * dz);
}

/** No two points of the region are further apart in space. */
export function diameterOf({ bounds }: Outline): number {
  return Math.sqrt(
    (bounds[3] - bounds[0]) ** 2 + (bounds[4] - bounds[1]) ** 2 + (bounds[5] - bounds[2]) ** 2,
  );
}
