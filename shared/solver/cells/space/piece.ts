/** Convex shapes that cover a region between them, in any dimension. */
import { distance, dot, norm, ULP, type Vector } from "../../math/vector.ts";
import { hullOf } from "../../regions/convex-polygon.ts";
import { Polyline } from "../../regions/polyline.ts";
import { Ball } from "../../regions/ball.ts";
import type { ConvexShape, Shape } from "../../regions/shape.ts";
import { Sphere } from "../../regions/sphere.ts";
import { partsOf } from "../../regions/union.ts";

export interface Piece {
  readonly shape: ConvexShape;
  /** The part of the region that it covers some of. */
  readonly part: Shape;
  /** For a patch of a sphere, its width; a patch is better split than studied. Otherwise 0. */
  readonly width: number;
  /** How many pieces `split` gives. 0 if the piece is all within its region, or is as small as can be. */
  readonly ways: number;
  split(): Piece[];
}

function whole(shape: ConvexShape, part: Shape): Piece {
  return { shape, part, width: 0, ways: 0, split: () => [] };
}

/** The hull of a polyline's vertices `first` to `last`. */
function stretch(part: Polyline, first: number, last: number): Piece {
  const { dimension: d, vertices } = part;
  const shape = hullOf(
    d,
    Array.from({ length: (last - first + 1) * d }, (_, k) => vertices[first * d + k]),
  );
  const middle = (first + last) >> 1;
  return {
    ...whole(shape, part),
    ways: middle > first ? 2 : 0,
    split: () => [stretch(part, first, middle), stretch(part, middle, last)],
  };
}

function meanDirection(directions: readonly Vector[]): number[] {
  const sum = Array.from(directions[0], (_, k) =>
    directions.reduce((total, direction) => total + direction[k], 0),
  );
  const size = norm(sum, sum.length);
  return sum.map((value) => value / size);
}

/** The patch in the cone of d unit vectors lies between their simplex and any tangent plane. */
function patch(part: Sphere, corners: readonly Vector[]): Piece {
  const { dimension: d, center, radius } = part;
  const middle = meanDirection(corners);
  const vertices = corners.flatMap((corner) =>
    [1, 1 / dot(corner, middle, d)].flatMap((reach) =>
      Array.from(corner, (value, k) => center[k] + radius * reach * value),
    ),
  );
  let [first, second, longest] = [0, 0, 0];
  for (let i = 0; i < d; i++) {
    for (let j = 0; j < i; j++) {
      const side = distance(corners[i], corners[j], d);
      if (side > longest) [first, second, longest] = [i, j, side];
    }
  }
  const split = (): Piece[] => {
    const halfway = meanDirection([corners[first], corners[second]]);
    return [first, second].map((k) => patch(part, corners.with(k, halfway)));
  };
  return {
    shape: hullOf(d, vertices),
    part,
    width: radius * longest,
    ways: longest > 64 * ULP ? 2 : 0,
    split,
  };
}

function ball(part: Sphere): Piece {
  const { dimension: d, center, radius } = part;
  const orthant = (signs: number): Piece => {
    if (d === 1) return whole(new Ball([center[0] + (signs ? -radius : radius)], 0), part);
    const axis = (j: number): Vector => new Float64Array(d).fill((signs >> j) & 1 ? -1 : 1, j, j + 1);
    return patch(
      part,
      Array.from({ length: d }, (_, j) => axis(j)),
    );
  };
  return {
    ...whole(part.ball, part),
    ways: 2 ** d,
    split: () => Array.from({ length: 2 ** d }, (_, signs) => orthant(signs)),
  };
}

export function piecesOf(shape: Shape): Piece[] {
  return partsOf(shape).map((part) => {
    if (part instanceof Sphere) return ball(part);
    if (part instanceof Polyline) return stretch(part, 0, part.vertices.length / part.dimension - 1);
    return whole(part as ConvexShape, part);
  });
}
