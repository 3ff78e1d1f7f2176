import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { untilStopped } from "../../../../shared/solver/budget/stop.ts";
import { Work } from "../../../../shared/solver/budget/work.ts";
import { mongeStep } from "../../../../shared/solver/methods/paper/monge.ts";
import { weightedStep } from "../../../../shared/solver/methods/paper/weighted-nearest.ts";
import { Random } from "../../../support/random.ts";

function run(step, sources, weights, targets, limit = Infinity) {
  const work = new Work(limit === Infinity ? Number.MAX_SAFE_INTEGER : limit);
  const transition = {
    dimension: sources[0].length,
    sources: new Float64Array(sources.flat()),
    weights: new Float64Array(weights),
    targets: new Float64Array(targets.flat()),
    least: new Float64Array(targets.length),
    parents: new Int32Array(targets.length),
  };
  return { ...transition, finished: !untilStopped(() => step.run(transition, work)), work: work.used };
}

const between = (a, b) => Math.sqrt(a.reduce((sum, x, k) => sum + (x - b[k]) ** 2, 0));

/** How far the step is from trying every pair, in its values or in those of the parents it names. */
function errorOf(step, sources, weights, targets) {
  const { least, parents } = run(step, sources, weights, targets);
  const errors = targets.flatMap((target, i) => {
    const values = sources.map((source, j) => weights[j] + between(source, target));
    const plain = Math.min(...values);
    return [Math.abs(least[i] - plain), values[parents[i]] - plain];
  });
  return Math.max(...errors);
}

const ellipse = (count, [x, y], a, b = a, phase = 0) =>
  Array.from({ length: count }, (_, k) => {
    const angle = phase + (2 * Math.PI * k) / count;
    return [x + a * Math.cos(angle), y + b * Math.sin(angle)];
  });

/** Evenly along the sides of a square, so that many are in line. */
const square = (count, centre, half) =>
  ellipse(count, [0, 0], 1).map((p) =>
    p.map((x, k) => centre[k] + (half * x) / Math.max(...p.map(Math.abs))),
  );

const OUTLINES = {
  ellipse: (random, count, centre) =>
    ellipse(count, centre, 1, random.pick([1, 0.5, 1e-3, 0]), random.next()),
  square: (_, count, centre) => square(count, centre, 1),
  repeats: (_, count, centre) => square(count, centre, 2).map((p) => p.map(Math.round)),
  scatter: (random, count, centre) =>
    Array.from({ length: count }, () => random.point(2, -1, 1).map((x, k) => x + centre[k])),
};

/** Lengths of paths from one place or two, no lengths, or noise of any size. */
function weightsFor(random, sources) {
  const d = sources[0].length;
  const lights = [random.point(d, -4, 4).map(random.pick([Math.round, (x) => x])), random.point(d, -4, 4)];
  const noise = 10 ** random.between(-4, 1);
  return sources.map(
    random.pick([
      (p) => between(p, lights[0]),
      (p) => Math.min(...lights.map((light) => between(p, light))),
      (p) => between(p, lights[0]) + noise * random.next(),
      () => noise * random.next(),
      () => 0,
    ]),
  );
}

describe.each([
  ["the Monge step", mongeStep],
  ["the weighted nearest step", weightedStep],
])("%s", (_, step) => {
  test("equals the plain step on outlines that are apart, touch, overlap or line up", () => {
    const check = (seed) => {
      const random = new Random(seed);
      const turn = random.pick([0, random.next()]);
      const outline = (centre) =>
        random
          .pick(Object.values(OUTLINES))(random, random.integer(1, 150), centre)
          .map(([x, y]) => [
            x * Math.cos(turn) - y * Math.sin(turn),
            x * Math.sin(turn) + y * Math.cos(turn),
          ]);
      const sources = outline([0, 0]);
      const targets = outline([
        random.pick([0, 1, 2, 2 + 1e-9, 2.1, 5]),
        random.pick([0, 0, random.normal()]),
      ]);
      expect(errorOf(step, sources, weightsFor(random, sources), targets)).toBeLessThan(1e-13);
    };
    fc.assert(fc.property(fc.noBias(fc.nat()), check), { seed: 1, numRuns: 600 });
  });

  test("takes near-linear work between nearly tangent circles", () => {
    const workOn = (count) => {
      const sources = ellipse(count, [0, 0], 1);
      const weights = sources.map((p) => between(p, [-3, 0.5]));
      return run(step, sources, weights, ellipse(count, [2 + 1e-6, 0], 1)).work;
    };
    expect(workOn(16000) / workOn(1000)).toBeLessThan(16 * 2);
  });

  test("takes near-linear work between squares in a row, where whole edges tie", () => {
    const workOn = (count) => {
      const sources = square(count, [0, 0], 1);
      return run(
        step,
        sources,
        sources.map((p) => between(p, [-3, 1])),
        square(count, [3, 0], 1),
      ).work;
    };
    expect(workOn(16000) / workOn(1000)).toBeLessThan(16 * 2);
  });

  test("stops within its budget", () => {
    const { finished, work } = run(
      step,
      ellipse(500, [0, 0], 1),
      new Array(500).fill(0),
      ellipse(500, [3, 0], 1),
      3000,
    );
    expect(finished).toBe(false);
    expect(work).toBeLessThanOrEqual(3000);
  });
});

test("the weighted nearest step equals the plain step on spheres in any dimension", () => {
  const check = (seed, d) => {
    const random = new Random(seed);
    const sphere = (shift) =>
      Array.from({ length: random.integer(1, 200) }, () => random.direction(d).map((x) => x + shift));
    const sources = sphere(0);
    expect(
      errorOf(weightedStep, sources, weightsFor(random, sources), sphere(random.pick([0, 0.5, 2]))),
    ).toBeLessThan(1e-13);
  };
  fc.assert(fc.property(fc.noBias(fc.nat()), fc.constantFrom(1, 3, 3, 4, 8), check), {
    seed: 2,
    numRuns: 150,
  });
});
