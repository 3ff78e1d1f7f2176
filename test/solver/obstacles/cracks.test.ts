/** Two walls that all but coincide. Whether the solver finds a way between them or not, `verify` must accept its path. */
import { describe, expect, it } from "vitest";
import { solve, verify } from "../../../shared/solver/index.ts";
import { onEarth } from "../../support/obstacle-families.ts";

const polygon = (...flat) => ({
  type: "polygon",
  vertices: flat.filter((_, k) => k % 2 === 0).map((x, k) => [x, flat[2 * k + 1]]),
});

/** The line y = 0 is a wall from below. The wall above it is `near` away at x = -1, and `far` away at x = 1. */
const SCENES = {
  "two obstacles": (near, far) => ({
    obstacles: [polygon(-2, 0, -2, -3, 2, -3, 2, 0), polygon(-1, near, 1, far, 1, 3, -1, 3)],
  }),
  "walls that end in turn": (near, far) => ({
    obstacles: [polygon(-2, 0, -2, -3, 1, -3, 1, 0), polygon(-1, near, 3, 2 * far - near, 3, 3, -1, 3)],
  }),
  "a blunt corner": (near, far) => ({
    obstacles: [polygon(-2, 0, -2, -3, 2, -3, 2, 0), polygon(-1, far, 0.3, near, 1, far, 1, 3, -1, 3)],
  }),
  "an obstacle and the fence": (near, far) => ({
    obstacles: [polygon(-1, near, 1, far, 1, 3, -1, 3)],
    fence: polygon(-6, -1, -2, 0, 2, 0, 6, -1, 6, 6, -6, 6),
  }),
};

function turned(problem, angle) {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const isPoint = (value) => Array.isArray(value) && typeof value[0] === "number";
  return JSON.parse(JSON.stringify(problem), (_, v) =>
    isPoint(v) ? [cos * v[0] - sin * v[1], sin * v[0] + cos * v[1]] : v,
  );
}

/** How each lays out a problem, and about the width within which the solver takes walls to touch. */
const SPACES = [
  ["in the plane", (problem) => problem, 5e-15],
  ["on the earth", (problem) => onEarth(problem, [8, 47], 10), 1e-8],
];

describe.each(SPACES)("a crack %s", (_, lay, rounding) => {
  const posed = (scene, near, far, angle) =>
    lay(turned({ start: [-5, 0], end: [5, 0], regions: [], ...scene(near, far) }, angle));
  const isStraight = ({ length }) => Math.abs(Math.log10(length) - Math.round(Math.log10(length))) < 1e-4;

  it.each(Object.entries(SCENES))("between %s is judged as it is solved", (_, scene) => {
    const seen = new Set();
    for (const angle of [0, 0.7, 2.9, 4.4]) {
      for (const near of [-30, -3, -0.9, -0.3, 0, 0.5, 3]) {
        for (const far of [0, 1.2, 3, 10, 100, 1e4]) {
          const problem = posed(scene, near * rounding, far * rounding, angle);
          const tour = solve(problem);
          expect(verify(problem, tour).violations, `${[angle, near, far]}`).toEqual([]);
          seen.add(isStraight(tour));
        }
      }
    }
    expect(seen.size).toBe(2);
  });

  it("between two disks that barely overlap refutes no bound", () => {
    const disks = (near) => ({
      obstacles: [3, -3].map((y) => ({ type: "ball", center: [0, y], radius: 3 - near })),
    });
    for (const overlap of [1, 1e2, 1e3, 2e3, 1e4]) {
      const problem = posed(disks, -overlap * rounding, 0, 0.7);
      expect(verify(problem, solve(problem)).violations).toEqual([]);
    }
  });

  it("at the tip of a region that is barely covered refutes no bound", () => {
    for (const depth of [10, 1e3]) {
      const regions = [{ type: "segment", from: [depth * rounding, 0], to: [9, 0] }];
      const problem = lay({ start: [-5, 0], regions, obstacles: [polygon(0, -3, 1, -3, 1, 3, 0, 3)] });
      expect(verify(problem, solve(problem)).violations).toEqual([]);
    }
  });

  it.each(Object.entries(SCENES))("between %s is no way if it is shut, or covered", (_, scene) => {
    for (const angle of [0, 0.7, 2.9, 4.4]) {
      const isAllowed = (problem) => verify(problem, { points: [] }).valid;
      const covered = (near, far) => {
        const open = scene(near, far);
        return { ...open, obstacles: [...open.obstacles, polygon(-0.5, -1, 0.5, -1, 0.5, 1, -0.5, 1)] };
      };
      expect(isAllowed(posed(scene, -0.3 * rounding, 10 * rounding, angle))).toBe(true);
      expect(isAllowed(posed(covered, -0.3 * rounding, 10 * rounding, angle))).toBe(false);
      expect(isAllowed(posed(scene, 0, 0, angle))).toBe(false);
      expect(isAllowed(posed(scene, -1e5 * rounding, 1e5 * rounding, angle))).toBe(false);
    }
  });
});

it.each(SPACES)("a needless detour refutes its own bound %s", (_, lay) => {
  const disk = { type: "ball", center: [4, 3], radius: 1 };
  const problem = lay({ start: [-5, 0], regions: [disk], obstacles: [polygon(-1, -9, 1, -9, 0, 3)] });
  const [corner, farSide] = lay({
    points: [
      [0, 3],
      [4, 3.9],
    ],
  }).points;
  const tour = { points: [farSide], path: [problem.start, corner, farSide] };
  const { valid, length } = verify(problem, tour);
  expect(valid).toBe(true);
  expect(verify(problem, { ...tour, lowerBound: length }).bound).toBe("refuted");
});
