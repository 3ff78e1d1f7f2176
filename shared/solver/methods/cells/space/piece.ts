/** Convex shapes that cover a region between them, in any dimension. */
import { distance, dot, identity, norm, ULP, type Vector } from "../../../math/vector.ts";
import { Ball } from "../../../regions/ball.ts";
import { hullOf } from "../../../regions/convex-polygon.ts";
import { Polyline } from "../../../regions/polyline.ts";
import type { ConvexShape, Shape } from "../../../regions/shape.ts";
import { Sphere } from "../../../regions/sphere.ts";
import { partsOf } from "../../../regions/union.ts";

export interface Piece {
  readonly shape: ConvexShape;
  /** The part of the region that it covers some of. */
  readonly part: Shape;
  /** How many pieces `split` gives. 0 if the piece is all within its region, or is as small as can be. */
  readonly ways: number;
  split(): Piece[];
}

function meanDirection(directions: readonly Vector[]): number[] {
  const sum = Array.from(directions[0], (_, k) =>
    directions.reduce((total, direction) => total + direction[k], 0),
  );
  const size = norm(sum, sum.length);
  return sum.map((value) => value / size);
}

function whole(shape: ConvexShape): Piece {
  return { shape, part: shape, ways: 0, split: () => [] };
}

/** The hull of a polyline's vertices `first` to `last`. */
function stretch(part: Polyline, first: number, last: number): Piece {
  const { dimension: d, vertices } = part;
  const shape = hullOf(
    d,
    Array.from({ length: (last - first + 1) * d }, (_, k) => vertices[first * d + k]),
  );
  const middle = (first + last) >> 1;
  const split = (): Piece[] => [stretch(part, first, middle), stretch(part, middle, last)];
  return { shape, part, ways: middle > first ? 2 : 0, split };
}

/** The points of a sphere in the cone of d unit vectors lie between their simplex and any tangent plane. */
function patch(part: Sphere, corners: readonly Vector[]): Piece {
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
  const split = (): Piece[] => {
    const halfway = meanDirection([corners[first], corners[second]]);
    return [first, second].map((k) => patch(part, corners.with(k, halfway)));
  };
  return { shape: hullOf(d, vertices), part, ways: longest > Math.sqrt(ULP) ? 2 : 0, split };
}

/** A sphere as its ball, which is all that a tour from outside needs. It splits into a patch for each orthant. */
function filled(part: Sphere): Piece {
  const d = part.dimension;
  const orthant = (signs: number): Piece =>
    patch(
      part,
      identity(d).map((axis, j) => axis.with(j, (signs >> j) & 1 ? -1 : 1)),
    );
  const split = (): Piece[] => Array.from({ length: 2 ** d }, (_, signs) => orthant(signs));
  return { shape: part.ball, part, ways: 2 ** d, split };
}

export function piecesOf(shape: Shape): Piece[] {
  return partsOf(shape).flatMap((part) => {
    if (part instanceof Polyline) return stretch(part, 0, part.vertices.length / part.dimension - 1);
    if (!(part instanceof Sphere)) return whole(part as ConvexShape);
    if (part.dimension > 1) return filled(part);
    return [-part.radius, part.radius].map((step) => whole(new Ball([part.center[0] + step], 0)));
  });
}
