import fc from "fast-check";
import { expect, test } from "vitest";
import { Work } from "../../../../shared/solver/budget/work.ts";
import { coverOfBall } from "../../../../shared/solver/methods/paper/balls.ts";
import { closestTo, distanceTo, edgesOf } from "../../../../shared/solver/methods/paper/bodies.ts";
import { Bracket } from "../../../../shared/solver/methods/paper/bracket.ts";
import { areApart, findMeeting } from "../../../../shared/solver/methods/paper/disjoint.ts";
import { tourSamples } from "../../../../shared/solver/methods/paper/dynamic-program.ts";
import {
  layerOf,
  rowAlong,
  successorsByTable,
} from "../../../../shared/solver/methods/paper/polygon-unions.ts";
import { inscribe } from "../../../../shared/solver/methods/paper/polygonal.ts";
import { isNear, sample, sampleUniformly } from "../../../../shared/solver/methods/paper/sampler.ts";
import { successorsByOracle } from "../../../../shared/solver/methods/paper/successors.ts";
import { pseudoApproximation } from "../../../../shared/solver/methods/paper/unions.ts";
import { weightedStep } from "../../../../shared/solver/methods/paper/weighted-nearest.ts";
import { readChain } from "../../../../shared/solver/problem/read.ts";
import { readShape } from "../../../../shared/solver/regions/read-shape.ts";
import * as some from "../../../support/arbitraries.ts";
import { clarabelReference } from "../../../support/clarabel.ts";
import { disjointDisks } from "../../../support/families.ts";
import { Random } from "../../../support/random.ts";

const plenty = () => new Work(1e12);
const shapeOf = (region) => readShape(region, { dimension: 0 });
const pointsOf = (layer) => layer.points(layer.measure().size);
const between = (a, b) => Math.hypot(...Array.from(a, (x, k) => x - b[k]));
const split = (flat, d) =>
  Array.from({ length: flat.length / d }, (_, i) => flat.subarray(i * d, (i + 1) * d));
const smoothOrFlat = (d) => fc.oneof(some.ball(d), some.box(d), some.hull(d), some.ellipsoid(d));

/** Points of a body's boundary, from far queries. */
function boundaryOf(body, count) {
  const random = new Random(1);
  return Array.from({ length: count }, () =>
    closestTo(
      body,
      random.direction(body.dimension).map((x) => 20 * x),
    ),
  );
}

test("a sample comes within its radius of every boundary point in the window", () => {
  const cases = fc
    .constantFrom(1, 2, 3)
    .chain((d) => fc.tuple(smoothOrFlat(d), some.point(d), some.point(d), fc.nat(12)));
  const check = ([region, from, to, spare]) => {
    const body = shapeOf(region);
    const window = { from, to, length: between(from, to) + spare };
    const layer = sampleUniformly([body], window, 0.4, plenty());
    const points = split(pointsOf(layer), body.dimension);
    for (const point of boundaryOf(body, 30).filter((p) => isNear(window, p, -1e-9))) {
      expect(Math.min(...points.map((p) => between(p, point)))).toBeLessThanOrEqual(0.4 + 1e-9);
    }
  };
  fc.assert(fc.property(cases, check), { seed: 1, numRuns: 120 });
});

test("moving a point of a sphere to a sample adds no more than the allowance, however short its legs", () => {
  const check = (seed, d) => {
    const random = new Random(seed);
    const neighbour = () => {
      const [axis, gap] = [random.direction(d), random.pick([0, 1e-3, 1])];
      return { axis, gap, region: { type: "ball", center: axis.map((x) => (3 + gap) * x), radius: 2 } };
    };
    const sides = [neighbour(), neighbour()];
    const origin = new Array(d).fill(0);
    const regions = [sides[0].region, { type: "ball", center: origin, radius: 1 }, sides[1].region];
    const chain = readChain({ start: origin, regions }, true);
    const window = { from: origin, to: origin, length: 100 };
    const allowance = d === 2 ? 1e-3 : 0.05;
    const samples = split(
      pointsOf(sample([coverOfBall(chain, 1, window, allowance)], window, 0, plenty())),
      d,
    );
    for (let trial = 0; trial < 30; trial++) {
      const spread = 10 ** random.between(-3, 1);
      const aim = random.pick(sides).axis.map((x) => x + spread * random.normal());
      const point = aim.map((x) => x / between(aim, origin));
      const heights = sides.map(
        ({ axis, gap }) => 1 + gap / 2 - axis.reduce((sum, x, k) => sum + x * point[k], 0),
      );
      const offset = Math.min(...samples.map((p) => between(p, point)));
      const added = Math.min(2 * offset, offset ** 2 * (1 + 0.5 / heights[0] + 0.5 / heights[1]));
      expect(added).toBeLessThanOrEqual(allowance);
      worst = Math.max(worst, added / allowance);
    }
  };
  let worst = 0;
  fc.assert(fc.property(fc.noBias(fc.nat()), fc.constantFrom(2, 3), check), { seed: 6, numRuns: 30 });
  // Nor is the sample needlessly fine.
  expect(worst).toBeGreaterThan(0.7);
});

test("an inscribed polygon is as deep as it says, with a number of vertices that grows as a square root", () => {
  const window = { from: [0, 0], to: [0, 0], length: 100 };
  const check = (region) => {
    const body = shapeOf(region);
    const { polygon, depth } = inscribe(body, window, 1e-2, () => {});
    expect(depth).toBeLessThanOrEqual(1e-2);
    for (const point of boundaryOf(body, 60))
      expect(distanceTo(polygon, point)).toBeLessThanOrEqual(depth + 1e-12);
  };
  fc.assert(fc.property(smoothOrFlat(2), check), { seed: 2, numRuns: 60 });

  const ellipse = shapeOf({
    type: "ellipsoid",
    center: [0, 0],
    axes: [
      [3, 1],
      [0, 0.5],
    ],
  });
  const [coarse, fine] = [1e-3, 1e-7].map(
    (depth) => inscribe(ellipse, window, depth, () => {}).polygon.vertices.length,
  );
  expect(fine / coarse).toBeGreaterThan(70);
  expect(fine / coarse).toBeLessThan(140);
});

test("the dynamic program finds the best of all choices of points", () => {
  const check = (seed) => {
    const random = new Random(seed);
    const sets = Array.from({ length: 4 }, () =>
      Array.from({ length: random.integer(1, 5) }, () => random.point(2, -3, 3)),
    );
    const regions = sets.map((set) => ({ type: "union", parts: set.map((at) => ({ type: "point", at })) }));
    const chain = readChain({ start: [0, 0], end: [1, 1], regions }, false);
    const layers = (i) => ({
      measure: () => ({ size: sets[i].length, cost: 1 }),
      points: () => new Float64Array(sets[i].flat()),
    });
    const best = (i, from) =>
      i === 4 ? between(from, [1, 1]) : Math.min(...sets[i].map((p) => between(from, p) + best(i + 1, p)));
    expect(tourSamples(chain, layers, weightedStep, plenty()).length).toBeCloseTo(best(0, [0, 0]), 12);
  };
  fc.assert(fc.property(fc.nat(), check), { seed: 3, numRuns: 40 });
});

test("the table of successors agrees with asking each region in turn", () => {
  const ell = some.point(2).map(([x, y]) => ({
    type: "polygon",
    vertices: [
      [0, 0],
      [8, 0],
      [8, 3],
      [3, 3],
      [3, 8],
      [0, 8],
    ].map(([u, v]) => [x / 2 + u - 4, y / 2 + v - 4]),
  }));
  const polygon = fc.oneof(ell, ell, some.convexPolygon, some.box(2), some.segment(2));
  let skips = 0;
  const check = ({ regions }) => {
    const chain = readChain({ start: [0, 0], end: [0, 0], regions }, false);
    // No point falls exactly on a crossing, where either answer would do.
    const rows = chain.shapes.map((shape) =>
      edgesOf(shape)
        .map((edge) => rowAlong(edge, chain, 100, 0.1))
        .map((row) => ({
          ...row,
          spacing: row.spacing * 0.99991,
          x: row.x + 1e-5 * row.cos * Math.sign(row.count - 1),
          y: row.y + 1e-5 * row.sin * Math.sign(row.count - 1),
        })),
    );
    const byTable = successorsByTable(chain, rows, 1e-10, plenty());
    const byOracle = successorsByOracle(chain, 1e-10, plenty());
    for (const [i, own] of rows.entries()) {
      const points = pointsOf(layerOf(own));
      const expected = byOracle(i, points);
      skips += expected.filter((next) => next > i + 2).length;
      expect([...byTable(i, points)]).toEqual([...expected]);
    }
  };
  fc.assert(fc.property(some.problemOf(2, polygon, 5), check), { seed: 4, numRuns: 100 });
  expect(skips).toBeGreaterThan(100);
});

test("the log log n search takes the (2n + 1)-approximation to a ratio of 4.5 in a few passes", () => {
  // The points nearest to the start alternate between the two ends of crossing segments.
  const cross = [1, -1].map((side) => ({ type: "segment", from: [side, 0], to: [0, 1.5] }));
  const regions = Array.from({ length: 200 }, (_, i) => cross[i % 2]);
  const chain = readChain({ start: [0, 0], regions }, true);
  const work = plenty();
  const bracket = new Bracket(chain, work);
  expect(bracket.length).toBeGreaterThan(50 * 3);
  expect(bracket.length).toBeLessThanOrEqual(401 * 3);
  const pass = pseudoApproximation(chain, false, work);
  let passes = 0;
  bracket.search((guess, slack) => ++passes && pass(guess, slack));
  expect(bracket.lowerBound).toBeLessThanOrEqual(3);
  expect(bracket.length).toBeLessThanOrEqual(4.5 * bracket.lowerBound);
  expect(passes).toBeLessThanOrEqual(5);
});

test("two bodies are apart when the shortest path between them has a length", () => {
  const pairs = fc.constantFrom(2, 3).chain((d) => fc.tuple(smoothOrFlat(d), smoothOrFlat(d)));
  const check = (regions) => {
    const { optimum } = clarabelReference({ regions });
    const apart = areApart(shapeOf(regions[0]), shapeOf(regions[1]), plenty());
    if (!regions.every(({ type }) => type === "ball")) expect(apart).toBe(optimum > 1e-5);
  };
  fc.assert(fc.property(pairs, check), { seed: 5, numRuns: 200 });
});

test.each([1e-3, 1e-6, 1e-9])("a disk and an ellipse are told apart, or not, at a distance of ±%d", (gap) => {
  const [cos, sin] = [0.6, 0.8];
  const ellipse = shapeOf({
    type: "ellipsoid",
    center: [0, 0],
    axes: [
      [cos, sin],
      [-3 * sin, 3 * cos],
    ],
  });
  const disk = (away) => shapeOf({ type: "ball", center: [(3 + away) * cos, (3 + away) * sin], radius: 2 });
  expect(areApart(ellipse, disk(gap), plenty())).toBe(true);
  expect(areApart(ellipse, disk(-gap), plenty())).toBe(false);
});

test("one meeting pair is found among thousands of disks without trying all pairs", () => {
  const { regions } = disjointDisks(3000);
  const work = plenty();
  expect(findMeeting(regions.map(shapeOf), work)).toBeUndefined();
  expect(work.used).toBeLessThan(600 * 3000);
  const copy = { ...regions[17], radius: 0.1 };
  expect(findMeeting([...regions, copy].map(shapeOf), plenty())).toEqual([17, 3000]);
});

test("a meeting pair is found exactly when trying all pairs finds one", () => {
  const check = (seed, d) => {
    const random = new Random(seed);
    const count = random.integer(1, 40);
    const size = 0.5 * count ** (-2 / d);
    const balls = Array.from({ length: count }, () => ({
      type: "ball",
      center: random.point(d, 0, 1),
      radius: size * random.next(),
    }));
    const meet = (a, b) => a !== b && between(a.center, b.center) < a.radius + b.radius;
    const pair = findMeeting(balls.map(shapeOf), plenty());
    expect(pair !== undefined).toBe(balls.some((a) => balls.some((b) => meet(a, b))));
    if (pair) expect(meet(balls[pair[0]], balls[pair[1]])).toBe(true);
  };
  fc.assert(fc.property(fc.noBias(fc.nat()), fc.constantFrom(1, 2, 3, 4), check), { seed: 8, numRuns: 300 });
});
