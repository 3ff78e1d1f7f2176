import { describe, expect, it } from "vitest";
import { Work } from "../../../../shared/solver/budget/work.ts";
import { solve } from "../../../../shared/solver/index.ts";
import { clearArena } from "../../../../shared/solver/methods/conic/interior-point/arena.ts";
import { Elimination } from "../../../../shared/solver/methods/conic/interior-point/elimination.ts";
import { Elimination3 } from "../../../../shared/solver/methods/conic/interior-point/elimination-3.ts";
import { Intersections } from "../../../../shared/solver/methods/conic/interior-point/intersections.ts";
import { Legs } from "../../../../shared/solver/methods/conic/interior-point/legs.ts";
import { Nodes } from "../../../../shared/solver/methods/conic/interior-point/nodes.ts";
import {
  BOLD,
  CAUTIOUS,
  tourInteriorPoint,
} from "../../../../shared/solver/methods/conic/interior-point/tour.ts";
import { closes } from "../../../../shared/solver/problem/chain.ts";
import { readChain } from "../../../../shared/solver/problem/read.ts";
import { clarabelReference } from "../../../support/clarabel.ts";
import { overlappingBallsInSpace, overlappingPolygons } from "../../../support/families.ts";
import { faultsOf } from "../../../support/faults.ts";
import {
  intersectionsInPlane,
  intersectionsInSix,
  mixedInSix,
  mixedInSpace,
} from "../../../support/mixed-families.ts";
import { Random } from "../../../support/random.ts";

it.each([
  ["the unrolled elimination", 2, false, Elimination3],
  ["the unrolled elimination", 3, false, Elimination3],
  ["the plain elimination", 3, false, Elimination],
  ["the plain elimination", 3, true, Elimination],
  ["the plain elimination", 8, false, Elimination],
  ["the plain elimination", 9, true, Elimination],
])("%s meets every leg's equation in %i dimensions, with loop = %s", (_, d, loop, System) => {
  const random = new Random(d);
  const [count, mu] = [5, 0.01];
  const axes = Array.from({ length: d }, (_, k) => k);
  const sum = (term) => axes.reduce((total, k) => total + term(k), 0);
  clearArena();
  const nodes = new Nodes(d, count);
  const { width, origin, offset, compliance, bendStep } = nodes;
  const compliances = Array.from({ length: count }, (_, i) => {
    const roots = Array.from({ length: (i + 3) % count }, () => random.point(d, -2, 2));
    const matrix = axes.map((a) =>
      axes.map((b) => roots.reduce((total, root) => total + root[a] * root[b], 0)),
    );
    for (const a of axes) {
      origin[i * width + a] = random.between(-1, 1);
      offset[i * width + a] = random.between(-0.1, 0.1);
      for (let b = a; b < d; b++) compliance[(i * width + a) * width + b] = matrix[a][b];
    }
    return matrix;
  });
  const legs = new Legs(nodes, loop ? count : count - 1);
  legs.centre(0.3);
  const [z, s, t] = [legs.z, legs.pairs.leader, legs.pairs.follower].map((array) => Array.from(array));
  const steps = [];
  // With this, each z takes its step as it is.
  legs.move = () => 1;
  expect(new System(nodes, legs).step(mu)).toBe(true);

  for (let j = 0; j < count; j++) steps.push(axes.map((k) => legs.z[j * width + k] - z[j * width + k]));
  const point = (i, a) =>
    origin[i * width + a] +
    offset[i * width + a] +
    sum((k) => compliances[i][a][k] * bendStep[i * width + k]);
  for (let j = 0; j < count; j++) {
    const slack = s[j] - sum((k) => z[j * width + k] * steps[j][k]);
    const length = t[j] + (mu - t[j] * slack) / s[j];
    for (const a of axes) {
      expect(bendStep[j * width + a]).toBeCloseTo(steps[j][a] - steps.at(j - 1)[a], 10);
      if (j === legs.count) continue;
      const displacement = length * z[j * width + a] + t[j] * steps[j][a];
      expect(point((j + 1) % count, a) - point(j, a)).toBeCloseTo(displacement, 10);
    }
  }
});

describe.each(Object.entries({ BOLD, CAUTIOUS }))(
  "the schedule %s closes at 1e-9 around Clarabel's optimum",
  (_, schedule) => {
    const families = {
      overlappingBallsInSpace,
      overlappingPolygons,
      mixedInSpace,
      mixedInSix,
      intersectionsInPlane,
      intersectionsInSix,
    };
    it.each(Object.entries(families))("on %s, for every kind of end", (_, family) => {
      for (let seed = 1; seed <= 5; seed++) {
        const { start, end, regions } = family(4 * seed, seed);
        const problem = {
          ...[{ start, end }, { start }, {}, { start, closed: true }, { closed: true }][seed - 1],
          regions,
        };
        const settings = { epsilon: 1e-9, work: new Work(Infinity) };
        const { length, lowerBound } = tourInteriorPoint(readChain(problem, seed > 3), settings, schedule);
        const { optimum, slack } = clarabelReference(problem);
        expect(closes(length, lowerBound, 1e-9)).toBe(true);
        expect(Math.abs(length - optimum)).toBeLessThanOrEqual(slack);
      }
    });
  },
);

it.each([0, 1e-12, 1e-9, 1e-5])("reflects off a slanting disk of thickness %d", (thickness) => {
  const normal = [1 / 3, 2 / 3, 2 / 3];
  const halfspaces = [
    { normal, offset: 0 },
    { normal: normal.map((x) => -x), offset: thickness },
  ];
  const regions = [{ type: "intersection", balls: [{ center: [0, 0, 0], radius: 9 }], halfspaces }];
  // Both ends are 3 above the disk, and 6 apart.
  const problem = { start: [1, 2, 2], end: [5, 4, -2], regions, epsilon: 1e-9 };
  expect(faultsOf(problem, solve(problem), 1e-9, { optimum: Math.hypot(6, 6), slack: 1e-11 })).toEqual([]);
});

it("closes among regions and axes whose sizes differ by up to twelve powers of ten", () => {
  for (let seed = 1; seed <= 150; seed++) {
    const random = new Random(seed);
    const d = random.pick([2, 3, 4, 8]);
    const size = () => 10 ** random.between(-6, 6);
    const within = (reach) => random.point(d, -reach, reach);
    const regions = Array.from({ length: 5 }, () => {
      const center = within(1);
      return random.pick([
        { type: "ball", center, radius: size() },
        { type: "box", min: center.map((x) => x - size()), max: center.map((x) => x + size()) },
        { type: "ellipsoid", center, axes: [within(size()), within(size())] },
        { type: "segment", from: center, to: within(size()) },
      ]);
    });
    const problem = { start: within(1), end: within(1), regions, certificate: true };
    expect(faultsOf(problem, solve(problem), 1e-6)).toEqual([]);
  }
});

it("asks no intersection about a point that is no number, when the method diverges", () => {
  const [shape] = readChain(intersectionsInPlane(1), false).shapes;
  clearArena();
  const nodes = new Nodes(2, 1);
  const block = new Intersections(nodes, [{ at: 0, form: shape.form() }]);
  block.centre(1);
  block.linearise(1);
  nodes.bendStep.fill(Number.NaN);
  block.advance(1);
  block.writePoints(nodes.bendStep);
  expect(nodes.bendStep[0]).toBeNaN();
});
