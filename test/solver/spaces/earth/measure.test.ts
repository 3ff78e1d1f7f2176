import { describe, expect, test } from "vitest";
import { readOptions } from "../../../../shared/solver/problem/options.ts";
import { surveyOf } from "../../../../shared/solver/verify/survey.ts";
import { Random } from "../../../support/random.ts";
import { course, mapAround, metres, randomProblem, travel } from "../../methods/cells/earth/generate.ts";
import { samplesOf } from "../../methods/cells/earth/sampled.ts";

const measure = (problem) => surveyOf(problem, readOptions(problem));

describe("the distance to a region on the earth", () => {
  test("is 0 on its outlines, and elsewhere no more than to any sample of them", () => {
    for (let seed = 0; seed < 100; seed++) {
      const problem = randomProblem(seed, { most: 2 });
      const { distanceTo } = measure(problem);
      const random = new Random(seed);
      problem.regions.forEach((region, i) => {
        const samples = samplesOf(region, 12, problem.space);
        expect(Math.max(...samples.map((sample) => distanceTo(i, sample)))).toBeLessThan(1e-7);
        const point = travel(samples[0], random.between(0, 360), 10 ** random.between(0, 6));
        const nearest = Math.min(...samples.map((sample) => metres(point, sample, problem.space)));
        expect(distanceTo(i, point)).toBeLessThan(nearest + 1e-7);
      });
    }
  });

  test("tells the two sides of a 3,000 km edge apart at a millimetre", () => {
    const map = mapAround([20, 45]);
    const vertices = [map(-1e6, -1.1e6), map(1.1e6, 1e6), map(1e6, -9e5)];
    const { distanceTo } = measure({ space: "wgs84", regions: [{ type: "polygon", vertices }] });
    const { azi1, s12 } = course(vertices[0], vertices[1]);
    for (const share of [0.01, 0.3, 0.5, 0.9]) {
      const onEdge = travel(vertices[0], azi1, share * s12);
      const heading = course(onEdge, vertices[1]).azi1;
      expect(distanceTo(0, travel(onEdge, heading + 90, 1e-3))).toBe(0);
      expect(distanceTo(0, travel(onEdge, heading - 90, 1e-3))).toBeCloseTo(1e-3, 7);
    }
  });
});
