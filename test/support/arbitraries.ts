/**
 * fast-check arbitraries for convex regions and problems. Half of all coordinates are small whole numbers,
 * so regions often touch, nest, line up or have no size, and a path often runs through a corner.
 */
import fc from "fast-check";
import type { JsonProblem, JsonRegion, Point } from "../../shared/schema/types.ts";
import { convexPolygonIn } from "./families.ts";
import { Random } from "./random.ts";

type Regions = fc.Arbitrary<JsonRegion>;

/** fc.double favours numbers next to 0; these are spread evenly. */
function numberIn(low: number, high: number): fc.Arbitrary<number> {
  const fine = fc.noBias(fc.integer({ min: low * 99991, max: high * 99991 })).map((value) => value / 99991);
  return fc.oneof(fc.integer({ min: low, max: high }), fine);
}

const add = (a: Point, b: Point): Point => a.map((value, k) => value + b[k]);
const dot = (a: Point, b: Point): number => a.reduce((sum, value, k) => sum + value * b[k], 0);

function vector(dimension: number, low: number, high: number): fc.Arbitrary<Point> {
  const size = { minLength: dimension, maxLength: dimension };
  return fc.oneof(fc.array(fc.integer({ min: low, max: high }), size), fc.array(numberIn(low, high), size));
}

export const point = (dimension: number): fc.Arbitrary<Point> => vector(dimension, -6, 6);
const offset = (dimension: number): fc.Arbitrary<Point> => vector(dimension, -3, 3);

export const pointRegion = (d: number): Regions => point(d).map((at) => ({ type: "point", at }));

export const ball = (d: number): Regions =>
  fc.tuple(point(d), numberIn(0, 5)).map(([center, radius]) => ({ type: "ball", center, radius }));

export const segment = (d: number): Regions =>
  fc.tuple(point(d), offset(d)).map(([from, step]) => ({ type: "segment", from, to: add(from, step) }));

export const box = (d: number): Regions =>
  fc.tuple(point(d), vector(d, 0, 4)).map(([min, size]) => ({ type: "box", min, max: add(min, size) }));

export const hull = (d: number): Regions =>
  fc
    .tuple(point(d), fc.array(offset(d), { minLength: 1, maxLength: d + 5 }))
    .map(([base, steps]) => ({ type: "hull", points: steps.map((step) => add(base, step)) }));

/** With fewer or more axes than dimensions, skew or zero. */
export const ellipsoid = (d: number): Regions =>
  fc
    .tuple(point(d), fc.array(offset(d), { minLength: 1, maxLength: d + 1 }))
    .map(([center, axes]) => ({ type: "ellipsoid", center, axes }));

/** Built around a point that is in all its parts. It may be flat, but no ball merely touches another part. */
export const intersection = (d: number): Regions =>
  fc
    .record({
      inside: point(d),
      balls: fc.array(fc.tuple(offset(d), numberIn(1, 3)), { maxLength: 3 }),
      cuts: fc.array(
        fc.tuple(
          offset(d).filter((normal) => normal.some(Boolean)),
          numberIn(0, 3),
        ),
        { maxLength: 4 },
      ),
      reach: numberIn(0, 3),
    })
    .map(({ inside, balls, cuts, reach }) => {
      const axes = inside.map((_, k) => inside.map((_, j) => (j === k ? 1 : 0)));
      const simplex = [...axes, inside.map(() => -1)].map((normal): [Point, number] => [normal, reach]);
      return {
        type: "intersection",
        balls: balls.map(([step, room]) => ({
          center: add(inside, step),
          radius: Math.hypot(...step) + room,
        })),
        halfspaces: (balls.length > 0 ? cuts : [...cuts, ...simplex]).map(([normal, room]) => ({
          normal,
          offset: dot(normal, inside) + room,
        })),
      };
    });

const roundRing = fc
  .tuple(point(2), numberIn(1, 4), fc.integer({ min: 3, max: 12 }), fc.nat())
  .map(
    ([center, radius, corners, seed]) =>
      convexPolygonIn(new Random(seed), { center, radius }, corners).vertices,
  );

/** A triangle or a parallelogram, which may be flat or have a vertex in the middle of an edge. */
const latticeRing = fc
  .tuple(
    fc.array(fc.integer({ min: -3, max: 3 }), { minLength: 6, maxLength: 6 }),
    fc.constantFrom("triangle", "split", "parallelogram"),
  )
  .map(([[x, y, ux, uy, vx, vy], kind]) => {
    const at = (u: number, v: number): Point => [2 * x + u * ux + v * vx, 2 * y + u * uy + v * vy];
    if (kind === "parallelogram") return [at(0, 0), at(1, 0), at(1, 1), at(0, 1)];
    return kind === "split" ? [at(0, 0), at(0.5, 0), at(1, 0), at(0, 1)] : [at(0, 0), at(1, 0), at(0, 1)];
  });

/** In either winding, with or without a closing vertex. */
export const convexPolygon: Regions = fc
  .tuple(fc.oneof(roundRing, latticeRing), fc.boolean(), fc.boolean())
  .map(([ring, reversed, closing]) => {
    const vertices = reversed ? ring.toReversed() : ring;
    return { type: "polygon", vertices: closing ? [...vertices, vertices[0]] : vertices };
  });

export function convexRegion(dimension: number): Regions {
  const shapes = [pointRegion, ball, segment, box, hull, ellipsoid, intersection].map((shape) =>
    shape(dimension),
  );
  return fc.oneof(...shapes, ...(dimension === 2 ? [convexPolygon] : []));
}

export type Ends = Pick<JsonProblem, "start" | "end" | "closed">;

/** Fixed, free at either end or both, closed at a start, or a free loop. */
export function ends(dimension: number): fc.Arbitrary<Ends> {
  return fc
    .tuple(point(dimension), point(dimension))
    .chain(([start, end]) =>
      fc.constantFrom<Ends>(
        { start, end },
        { start },
        { end },
        {},
        { start, closed: true },
        { closed: true },
      ),
    );
}

/** One to `most` of these regions, some of them twice in a row, with any kind of end. */
export function problemOf(dimension: number, region: Regions, most = 8): fc.Arbitrary<JsonProblem> {
  const run = fc.tuple(region, fc.nat(7)).map(([one, roll]) => (roll === 7 ? [one, one] : [one]));
  return fc
    .tuple(ends(dimension), fc.array(run, { minLength: 1, maxLength: most, size: "max" }))
    .map(([given, runs]) => ({ ...given, regions: runs.flat().slice(0, most) }));
}

/** Mostly 2 and 3, sometimes 1, 4, 7 or 16. */
export const dimension: fc.Arbitrary<number> = fc.constantFrom(2, 2, 2, 2, 3, 3, 3, 1, 4, 7, 16);

export const convexProblem: fc.Arbitrary<JsonProblem> = dimension.chain((d) => problemOf(d, convexRegion(d)));
