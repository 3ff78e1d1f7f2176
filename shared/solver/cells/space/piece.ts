/** Convex shapes that cover a region between them, in any dimension. */
import { distance, dot, norm, ULP, type Vector } from "../../math/vector.ts";
import { Ball } from "../../regions/ball.ts";
import { hullOf } from "../../regions/convex-polygon.ts";
import { Polyline } from "../../regions/polyline.ts";
import type { ConvexShape, Shape } from "../../regions/shape.ts";
import { Sphere } from "../../regions/sphere.ts";
import { partsOf } from "../../regions/union.ts";

export interface Piece {
  readonly shape: ConvexShape;
  /** The part of the region that it covers some of. */
  readonly part: Shape;
  /** How many pieces `split` gives. 0 if the piece is all within its region, or is as small as can be. */
  readonly ways: number;
  split(): Piece[];
}

/** The points of a sphere in the cone of d unit vectors. */
export class Patch implements Piece {
  readonly part: Sphere;
  /** The patch lies within an angle of this unit vector. */
  readonly axis: number[];
  readonly cosine: number;
  readonly sine: number;
  private readonly corners: readonly Vector[];

  constructor(part: Sphere, corners: readonly Vector[]) {
    const axis = meanDirection(corners);
    const chord = Math.max(...corners.map((corner) => distance(corner, axis, axis.length))) + 4 * ULP;
    this.part = part;
    this.corners = corners;
    this.axis = axis;
    this.cosine = 1 - (chord * chord) / 2;
    this.sine = chord * Math.sqrt(1 - (chord * chord) / 4);
  }

  get ways(): number {
    return this.sine > 256 * ULP ? 2 : 0;
  }

  /** It lies between the simplex of its corners and the tangent plane at its axis. */
  get shape(): ConvexShape {
    const { dimension: d, center, radius } = this.part;
    const vertices = this.corners.flatMap((corner) =>
      [1, 1 / dot(corner, this.axis, d)].flatMap((reach) =>
        Array.from(corner, (value, k) => center[k] + radius * reach * value),
      ),
    );
    return hullOf(d, vertices);
  }

  /** No more than v·(p − m) for any p in the patch, where m is its point on the axis. */
  lowest(v: Vector): number {
    const { axis, cosine, sine } = this;
    const along = dot(v, axis, axis.length);
    let squared = 0;
    for (let k = 0; k < axis.length; k++) squared += (v[k] - along * axis[k]) ** 2;
    const across = Math.sqrt(squared);
    const isOpposed = across * cosine <= -along * sine;
    return (
      this.part.radius *
      ((isOpposed ? -Math.sqrt(along * along + squared) : along * cosine - across * sine) - along)
    );
  }

  /** Halves its longest side. */
  split(): Piece[] {
    const { corners, part } = this;
    let [first, second, longest] = [0, 0, 0];
    for (let i = 0; i < corners.length; i++) {
      for (let j = 0; j < i; j++) {
        const side = distance(corners[i], corners[j], corners.length);
        if (side > longest) [first, second, longest] = [i, j, side];
      }
    }
    const halfway = meanDirection([corners[first], corners[second]]);
    return [first, second].map((k) => new Patch(part, corners.with(k, halfway)));
  }
}

function meanDirection(directions: readonly Vector[]): number[] {
  const sum = Array.from(directions[0], (_, k) =>
    directions.reduce((total, direction) => total + direction[k], 0),
  );
  const size = norm(sum, sum.length);
  return sum.map((value) => value / size);
}

function whole(shape: ConvexShape, part: Shape): Piece {
  return { shape, part, ways: 0, split: () => [] };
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

/** A sphere as its ball, which is all that a tour from outside needs. It splits into a patch for each orthant. */
function filled(part: Sphere): Piece {
  const { dimension: d, center, radius } = part;
  const orthant = (signs: number): Piece => {
    if (d === 1) return whole(new Ball([center[0] + (signs ? -radius : radius)], 0), part);
    const axis = (j: number): Vector =>
      new Array<number>(d).fill(0).fill((signs >> j) & 1 ? -1 : 1, j, j + 1);
    return new Patch(
      part,
      Array.from({ length: d }, (_, j) => axis(j)),
    );
  };
  const split = (): Piece[] => Array.from({ length: 2 ** d }, (_, signs) => orthant(signs));
  return { shape: part.ball, part, ways: 2 ** d, split };
}

export function piecesOf(shape: Shape): Piece[] {
  return partsOf(shape).map((part) => {
    if (part instanceof Sphere) return filled(part);
    if (part instanceof Polyline) return stretch(part, 0, part.vertices.length / part.dimension - 1);
    return whole(part as ConvexShape, part);
  });
}
