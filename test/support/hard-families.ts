/** Generated problems that are not convex, each hard in its own way. */
import type { JsonProblem, JsonRegion, PartRegion, Point, PolygonRegion } from "../../shared/schema/types.ts";
import { family, type Site } from "./families.ts";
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

export const disjointStars = family(2, true, (site, random) => starIn(random, site, 20));

/** Each star overlaps several before it and after it. */
export const overlappingStars = family(2, false, ({ center, radius }, random) =>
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

/**
 * Two segments a region, along a corridor: by turns a mirror on each wall, and two stubs on the axis that are
 * as far from one wall as from the other. Each end is off by up to `tie`, so all 2ⁿ choices nearly tie.
 */
export function tiedSegments(count: number, seed = 1, tie = 1e-4): JsonProblem {
  const random = new Random(seed);
  const level = (x: number, half: number, y: number): PartRegion => ({
    type: "segment",
    from: [x - half, y + tie * random.between(-1, 1)],
    to: [x + half, y + tie * random.between(-1, 1)],
  });
  const regions = Array.from({ length: count }, (_, i): JsonRegion => {
    const parts = [1, -1].map((side) => (i % 2 ? level(i + 0.2 * side, 0.15, 0) : level(i, 0.6, side)));
    return { type: "union", parts };
  });
  return { start: [-1, 0], end: [count, 0], regions };
}

/** Two segments a region, nearly on top of each other, on alternate walls: no cell can tell them apart for long. */
export function twinMirrors(count: number, seed = 1, tie = 1e-4): JsonProblem {
  const random = new Random(seed);
  const end = (x: number, i: number): Point => [x, (i % 2 ? 1 : -1) + tie * random.between(-1, 1)];
  const regions = Array.from({ length: count }, (_, i): JsonRegion => {
    const parts = [0, 1].map(
      (): PartRegion => ({ type: "segment", from: end(i - 0.5, i), to: end(i + 0.5, i) }),
    );
    return { type: "union", parts };
  });
  return { start: [-1, 1], end: [count, count % 2 ? 1 : -1], regions };
}

/** Unions of three balls, boxes or segments in space. */
export function unionsInSpace(count: number, seed = 1, dimension = 3): JsonProblem {
  return family(dimension, true, ({ center, radius }, random) => {
    const parts = Array.from({ length: 3 }, () => {
      const at = random.direction(dimension).map((value, k) => center[k] + 0.6 * radius * value);
      const corner = (sign: number): Point =>
        at.map((value) => value + sign * radius * random.between(0.05, 0.3));
      return random.pick<PartRegion>([
        { type: "ball", center: at, radius: 0.4 * radius },
        { type: "box", min: corner(-1), max: corner(1) },
        { type: "segment", from: corner(-1), to: corner(1) },
      ]);
    });
    return { type: "union", parts };
  })(count, seed);
}

/** Unions of three boxes in space that are as large as the legs between them. */
export const scatteredBoxes: HardFamily = (count, seed = 1) => {
  const random = new Random(seed);
  const box = (): PartRegion => {
    const min = random.point(3, 0, 10);
    return { type: "box", min, max: min.map((value) => value + random.between(1, 5)) };
  };
  return {
    start: [0, 0, 0],
    regions: Array.from({ length: count }, () => ({ type: "union", parts: [box(), box(), box()] })),
  };
};

/** One star at ever smaller sizes, visited from outside. */
export const nestedStars: HardFamily = (count, seed = 1) => {
  const star = (i: number): JsonRegion =>
    starIn(new Random(seed), { center: [0, 0], radius: 20 - (16 * i) / count }, 20);
  return { start: [30, 0], end: [30, 1], regions: Array.from({ length: count }, (_, i) => star(i)) };
};
