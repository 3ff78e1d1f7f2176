/** Convex shapes that cover a region between them, in any dimension. */
import { distance, dot, identity, norm, ULP, type Vector } from "../../../math/vector.ts";
import { Ball } from "../../../regions/ball.ts";
import { hullOf } from "../../../regions/convex-polygon.ts";
import { Ellipsoid } from "../../../regions/ellipsoid.ts";
import { enclosure, roughSize } from "../../../regions/extent.ts";
import { Polyline } from "../../../regions/polyline.ts";
import { Segment } from "../../../regions/segment.ts";
import { type ConvexShape, isConic, type Shape } from "../../../regions/shape.ts";
import { Sphere } from "../../../regions/sphere.ts";
import { partsOf } from "../../../regions/union.ts";
import { Cap } from "./cap.ts";

export interface ConvexPiece {
  /** Holds the piece. Bounds rest on this alone. */
  readonly cover: Pick<Shape, "closest" | "support" | "cost">;
  /** The part of the region that it covers some of. */
  readonly part: Shape;
  /** About its diameter. */
  readonly size: number;
  /** Of a patch or a stretch of a segment. */
  readonly middle?: Vector;
  /** What stands for it in a convex solve, which only proposes points and directions. */
  shape(): ConvexShape;
  /** Absent if the piece is only ever taken whole, or is as small as can be. */
  readonly split?: () => ConvexPiece[];
}

/** Every piece has the same fields in the same order, which keeps the code that reads them fast. */
function whole(shape: ConvexShape, own: Partial<ConvexPiece> = {}): ConvexPiece {
  const { cover = shape, part = shape, size = roughSize(shape), middle, split } = own;
  return { cover, part, size, middle, shape: () => shape, split };
}

/** All of space, which closes an open tour into a ring at no cost. Only 0 has a least value on it. */
export function anywhere(d: number): ConvexPiece {
  const support = (v: Float64Array): number => (norm(v, d) === 0 ? 0 : -Infinity);
  return whole(new Ball(new Float64Array(d), 0), {
    cover: { cost: 0, closest() {}, support },
    size: Infinity,
  });
}

/** A stretch of a segment, between the two points of `ends`. */
function span(part: Shape, ends: number[]): ConvexPiece {
  const d = part.dimension;
  const [from, to] = [ends.slice(0, d), ends.slice(d)];
  const size = distance(from, to, d);
  const middle = from.map((x, k) => (x + to[k]) / 2);
  const split = (): ConvexPiece[] => [span(part, [...from, ...middle]), span(part, [...middle, ...to])];
  return whole(new Segment(d, ends), {
    part,
    middle,
    split: size > 1e-8 * norm(ends, 2 * d) ? split : undefined,
  });
}

/** The hull of a polyline's vertices `first` to `last`. */
function stretch(part: Polyline, first: number, last: number): ConvexPiece {
  const { dimension: d, vertices } = part;
  const own = Array.from({ length: (last - first + 1) * d }, (_, k) => vertices[first * d + k]);
  if (last === first + 1) return span(new Segment(d, own), own);
  const middle = (first + last) >> 1;
  return whole(hullOf(d, own), {
    part,
    split: () => [stretch(part, first, middle), stretch(part, middle, last)],
  });
}

/** A flat disk that touches a sphere where its normal is `normal`. */
export function tangentDisk(
  { center, radius, dimension: d }: Sphere,
  normal: readonly number[],
  reach: number,
): Ellipsoid {
  // A reflection that takes the first axis to the normal takes the others into the tangent plane.
  const mirror = normal.map((value, k) => value + (k === 0 ? Math.sign(value) || 1 : 0));
  const scale = 2 / dot(mirror, mirror, d);
  const axis = (j: number): Vector =>
    mirror.map((value, k) => reach * (Number(j === k) - scale * value * mirror[j]));
  return new Ellipsoid(
    normal.map((value, k) => center[k] + radius * value),
    normal.slice(1).map((_, j) => axis(j + 1)),
  );
}

/**
 * The points of a sphere that lie, seen from its centre, behind the box c ± h on a face of the cube [−1, 1]ᵈ.
 * A corner that lies a back along n = c/‖c‖ is at an angle from n with
 *
 *     sin² = (‖h‖² − a²) / (‖c‖² − 2‖c‖a + ‖h‖²)
 *
 * which is greatest at a = ‖h‖²/‖c‖. But a is a sum of the ±hₖnₖ, which limits it on both sides.
 */
function patch(part: Sphere, c: number[], h: number[]): ConvexPiece {
  const { dimension: d, center, radius } = part;
  const [far, squared] = [norm(c, d), dot(h, h, d)];
  const [normal, middle] = [new Float64Array(d), new Float64Array(d)];
  let [total, most, widest, width] = [0, 0, 0, 0];
  for (let k = 0; k < d; k++) {
    normal[k] = c[k] / far;
    middle[k] = center[k] + radius * normal[k];
    const step = h[k] * Math.abs(normal[k]);
    total += step;
    most = Math.max(most, step);
    const side = h[k] * h[k] - step * step;
    if (side > width) widest = k;
    width = Math.max(width, side);
  }
  const a = Math.min(total, Math.max(squared / far, 2 * most - total));
  const sin = Math.sqrt((squared - a * a) / (far * (far - 2 * a) + squared)) + 1e-12;
  const split = (): ConvexPiece[] => {
    const half = h.with(widest, h[widest] / 2);
    return [-1, 1].map((side) => patch(part, c.with(widest, c[widest] + side * half[widest]), half));
  };
  return {
    cover: new Cap(part, normal, sin),
    part,
    size: 2 * radius * sin,
    middle,
    shape: () => tangentDisk(part, [...normal], radius * sin),
    split: sin > Math.sqrt(ULP) ? split : undefined,
  };
}

/** A sphere as its ball, which is all that a tour from outside needs. It splits into the faces of a cube. */
function filled(part: Sphere): ConvexPiece {
  const face = (axis: readonly number[], side: number): ConvexPiece =>
    patch(
      part,
      axis.map((x) => side * x),
      axis.map((x) => 1 - x),
    );
  const split = (): ConvexPiece[] =>
    identity(part.dimension).flatMap((axis) => [face(axis, -1), face(axis, 1)]);
  return whole(part.ball, { part, split });
}

export function pieceOf(part: Shape): ConvexPiece {
  const d = part.dimension;
  if (part instanceof Polyline) return stretch(part, 0, part.vertices.length / d - 1);
  if (part instanceof Segment) return span(part, Array.from(part.vertices));
  if (part instanceof Sphere && d > 1) return filled(part);
  if (isConic(part)) return whole(part);
  const parts =
    part instanceof Sphere
      ? [-1, 1].map((side) => new Ball([part.center[0] + side * part.radius], 0))
      : partsOf(part);
  return whole(enclosure(part), { cover: part, part, split: () => parts.map(pieceOf) });
}

/** The part of a union, or the edge of a polyline, that is nearest to a point. Any other piece stands for itself. */
export function pieceAt(piece: ConvexPiece, point: Float64Array): ConvexPiece {
  if (piece.middle || !piece.split || (piece.part instanceof Sphere && point.length > 1)) return piece;
  const nearest = new Float64Array(point.length);
  const pieces = piece.split().map((one) => pieceAt(one, point));
  const distances = pieces.map(({ part }) => {
    part.closest(point, nearest);
    return distance(point, nearest, point.length);
  });
  return pieces[distances.indexOf(distances.reduce((least, one) => Math.min(least, one)))];
}
