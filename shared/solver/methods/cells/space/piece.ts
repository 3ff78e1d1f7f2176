/** Convex shapes that cover a region between them, in any dimension. */
import { distance, dot, identity, norm, ULP, type Vector } from "../../../math/vector.ts";
import { Ball } from "../../../regions/ball.ts";
import { hullOf } from "../../../regions/convex-polygon.ts";
import { roughSize } from "../../../regions/extent.ts";
import { Polyline } from "../../../regions/polyline.ts";
import { Segment } from "../../../regions/segment.ts";
import type { ConvexShape, Shape } from "../../../regions/shape.ts";
import { Sphere } from "../../../regions/sphere.ts";
import { partsOf } from "../../../regions/union.ts";
import { Cap } from "./cap.ts";

export interface ConvexPiece {
  readonly shape: ConvexShape;
  /** Holds as much of the region as the shape does, and may be quicker to ask. */
  readonly cover: Pick<Shape, "closest" | "support" | "cost">;
  /** The part of the region that it covers some of. */
  readonly part: Shape;
  /** About its diameter. */
  readonly size: number;
  readonly middle?: Vector;
  /** How many pieces `split` gives. 0 if the piece is only ever taken whole, or is as small as can be. */
  readonly ways: number;
  split(): ConvexPiece[];
}

/** The pieces to choose from in each region. */
export type Menu = readonly (readonly ConvexPiece[])[];

function meanDirection(directions: readonly Vector[]): number[] {
  const sum = Array.from(directions[0], (_, k) =>
    directions.reduce((total, direction) => total + direction[k], 0),
  );
  const size = norm(sum, sum.length);
  return sum.map((value) => value / size);
}

function whole(shape: ConvexShape): ConvexPiece {
  return { shape, cover: shape, part: shape, ways: 0, size: roughSize(shape), split: () => [] };
}

/** A stretch of a segment, between the two points of `ends`. */
function span(part: Shape, ends: number[]): ConvexPiece {
  const d = part.dimension;
  const shape = new Segment(d, ends);
  const [from, to] = [ends.slice(0, d), ends.slice(d)];
  const size = distance(from, to, d);
  const middle = from.map((x, k) => (x + to[k]) / 2);
  const split = (): ConvexPiece[] => [span(part, [...from, ...middle]), span(part, [...middle, ...to])];
  return { shape, cover: shape, part, size, middle, ways: size > 1e-8 * norm(ends, 2 * d) ? 2 : 0, split };
}

/** The hull of a polyline's vertices `first` to `last`. */
function stretch(part: Polyline, first: number, last: number): ConvexPiece {
  const { dimension: d, vertices } = part;
  const own = Array.from({ length: (last - first + 1) * d }, (_, k) => vertices[first * d + k]);
  if (last === first + 1) return span(new Segment(d, own), own);
  const shape = hullOf(d, own);
  const middle = (first + last) >> 1;
  const split = (): ConvexPiece[] => [stretch(part, first, middle), stretch(part, middle, last)];
  return { shape, cover: shape, part, ways: 2, size: roughSize(shape), split };
}

/** The points of a sphere in the cone of d unit vectors lie between their simplex and any tangent plane. */
function patch(part: Sphere, corners: readonly Vector[]): ConvexPiece {
  const { dimension: d, center, radius } = part;
  const middle = meanDirection(corners);
  const vertices: number[] = [];
  let [first, second, longest] = [0, 0, 0];
  corners.forEach((corner, i) => {
    for (const reach of [radius, radius / dot(corner, middle, d)]) {
      for (let k = 0; k < d; k++) vertices.push(center[k] + reach * corner[k]);
    }
    for (let j = 0; j < i; j++) {
      const side = distance(corner, corners[j], d);
      if (side > longest) [first, second, longest] = [i, j, side];
    }
  });
  const split = (): ConvexPiece[] => {
    const halfway = meanDirection([corners[first], corners[second]]);
    return [first, second].map((k) => patch(part, corners.with(k, halfway)));
  };
  return {
    shape: hullOf(d, vertices),
    part,
    cover: new Cap(part, middle, corners),
    middle: middle.map((x, k) => center[k] + radius * x),
    size: radius * longest,
    ways: longest > Math.sqrt(ULP) ? 2 : 0,
    split,
  };
}

/** A sphere as its ball, which is all that a tour from outside needs. It splits into a patch for each orthant. */
function filled(part: Sphere): ConvexPiece {
  const d = part.dimension;
  const orthant = (signs: number): ConvexPiece =>
    patch(
      part,
      identity(d).map((axis, j) => axis.with(j, (signs >> j) & 1 ? -1 : 1)),
    );
  const split = (): ConvexPiece[] => Array.from({ length: 2 ** d }, (_, signs) => orthant(signs));
  return { shape: part.ball, cover: part.ball, part, size: 2 * part.radius, ways: 2 ** d, split };
}

export function piecesOf(shape: Shape): ConvexPiece[] {
  return partsOf(shape).flatMap((part) => {
    if (part instanceof Polyline) return stretch(part, 0, part.vertices.length / part.dimension - 1);
    if (part instanceof Segment) return span(part, Array.from(part.vertices));
    if (!(part instanceof Sphere)) return whole(part as ConvexShape);
    if (part.dimension > 1) return filled(part);
    return [-part.radius, part.radius].map((step) => whole(new Ball([part.center[0] + step], 0)));
  });
}

/** The piece of a region that holds a point of it: a part, or one edge of a polyline. */
export function pieceAt(shape: Shape, point: Float64Array): ConvexPiece {
  const nearest = new Float64Array(point.length);
  const leaves = (piece: ConvexPiece): ConvexPiece[] =>
    piece.part instanceof Polyline ? piece.split().flatMap(leaves) : [piece];
  const pieces = piecesOf(shape).flatMap(leaves);
  const distances = pieces.map(({ part }) => {
    part.closest(point, nearest);
    return distance(point, nearest, point.length);
  });
  return pieces[distances.indexOf(distances.reduce((least, one) => Math.min(least, one)))];
}
