/** Generated problems that are not convex, each hard in its own way. */
import type { JsonProblem, JsonRegion, Point, PolygonRegion } from "../../shared/schema/types.ts";
import { type Site, walk } from "./families.ts";
import { Random } from "./random.ts";

export type HardFamily = (count: number, seed?: number) => JsonProblem;

/** A polygon that every ray from the site's centre leaves once, with corners at uneven depths. */
export function starIn(random: Random, { center, radius }: Site, corners: number): PolygonRegion {
  const phase = random.between(0, 2 * Math.PI);
  const vertices = Array.from({ length: corners }, (_, k) => {
    const angle = phase + (2 * Math.PI * (k + random.between(0, 0.6))) / corners;
    const reach = radius * (k % 2 ? random.between(0.25, 0.7) : random.between(0.6, 1));
    return [center[0] + reach * Math.cos(angle), center[1] + reach * Math.sin(angle)];
  });
  return { type: "polygon", vertices };
}

function along(
  dimension: number,
  disjoint: boolean,
  place: (site: Site, random: Random) => JsonRegion,
): HardFamily {
  return (count, seed = 1) => {
    const random = new Random(seed);
    const { start, end, sites } = walk(random, count, dimension, disjoint);
    return { start, end, regions: sites.map((site) => place(site, random)) };
  };
}

export const disjointStars = along(2, true, (site, random) => starIn(random, site, 20));

/** Each star overlaps several before it and after it. */
export const overlappingStars = along(2, false, ({ center, radius }, random) =>
  starIn(random, { center, radius: 4 * radius }, 20),
);

/** Every star overlaps nearly every other. */
export const heapedStars: HardFamily = (count, seed = 1) => {
  const random = new Random(seed);
  const regions = Array.from({ length: count }, () =>
    starIn(random, { center: random.point(2, -0.6, 0.6), radius: 1 }, 20),
  );
  return { start: [-2, 0], end: [2, 0.3], regions };
};

/** Radii from 0.1 to 100, so that most must be touched from inside. */
export function overlappingSpheres(count: number, seed = 1, dimension = 2): JsonProblem {
  const random = new Random(seed);
  const regions = Array.from({ length: count }, (): JsonRegion => {
    const radius = 10 ** random.between(-1, 2);
    return { type: "sphere", center: random.point(dimension, -5, 5), radius };
  });
  return { start: random.point(dimension, -5, 5), end: random.point(dimension, -5, 5), regions };
}

/** From the centre out and in by turns. With no `wobble` of the centres, every direction is optimal. */
export function concentricCircles(count: number, seed = 1, wobble = 0): JsonProblem {
  const random = new Random(seed);
  const regions = Array.from({ length: count }, (): JsonRegion => {
    const center = [3, 4].map((value) => value + wobble * random.between(-1, 1));
    return { type: "sphere", center, radius: random.between(1, 10) };
  });
  return { start: [3, 4], regions };
}

function segment(from: Point, to: Point): JsonRegion & { type: "segment" } {
  return { type: "segment", from, to };
}

/** Pairs of mirrors on either side of a corridor, so nearly alike that all 2ⁿ choices come within `tie` a step. */
export function tiedSegments(count: number, seed = 1, tie = 1e-4): JsonProblem {
  const random = new Random(seed);
  const jolt = (): number => tie * random.between(-1, 1);
  const regions = Array.from({ length: count }, (_, i): JsonRegion => {
    // Every other pair straddles the axis, so that it is as far from one mirror of its neighbours as the other.
    const [near, far] = i % 2 ? [0.2, 0.2] : [1, 1];
    const parts = [1, -1].map((side) =>
      i % 2
        ? segment([i + side * near - 0.15, jolt()], [i + side * far + 0.15, jolt()])
        : segment([i - 0.6, side * near + jolt()], [i + 0.6, side * far + jolt()]),
    );
    return { type: "union", parts };
  });
  return { start: [-1, 0], end: [count, 0], regions };
}

/** Unions of three balls, boxes or segments in space. */
export function unionsInSpace(count: number, seed = 1, dimension = 3): JsonProblem {
  return along(dimension, true, ({ center, radius }, random) => {
    const parts = Array.from({ length: 3 }, () => {
      const at = random.direction(dimension).map((value, k) => center[k] + 0.6 * radius * value);
      const corner = (sign: number): Point =>
        at.map((value) => value + sign * radius * random.between(0.05, 0.3));
      return random.pick([
        { type: "ball" as const, center: at, radius: 0.4 * radius },
        { type: "box" as const, min: corner(-1), max: corner(1) },
        segment(corner(-1), corner(1)),
      ]);
    });
    return { type: "union", parts };
  })(count, seed);
}
