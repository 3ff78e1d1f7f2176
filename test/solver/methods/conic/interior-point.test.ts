import { describe, expect, it } from "vitest";
import { Work } from "../../../../shared/solver/budget/work.ts";
import { solve } from "../../../../shared/solver/index.ts";
import { clearArena } from "../../../../shared/solver/methods/conic/interior-point/arena.ts";
import { Elimination } from "../../../../shared/solver/methods/conic/interior-point/elimination.ts";
import { Elimination3 } from "../../../../shared/solver/methods/conic/interior-point/elimination-3.ts";
import { Legs } from "../../../../shared/solver/methods/conic/interior-point/legs.ts";
import { Nodes } from "../../../../shared/solver/methods/conic/interior-point/nodes.ts";
import { Rows } from "../../../../shared/solver/methods/conic/interior-point/rows.ts";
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

describe.each([
  ["the unrolled elimination", Elimination3, 3],
  ["the plain elimination", Elimination, 3],
  ["the plain elimination", Elimination, 9],
])("%s", (_, System, d) => {
  it.each([false, true])(`meets every leg's equation in ${d} dimensions, with loop = %s`, (loop) => {
    const random = new Random(d);
    const count = 5;
    clearArena();
    const nodes = new Nodes(d, count);
    nodes.origin.set(random.point(count * d, -1, 1));
    for (let i = 0; i < count; i++) {
      const roots = new Rows(i, d);
      roots.values.set(random.point(i * d, -1, 1));
      roots.gram(0, i, new Float64Array(i).fill(3), nodes.compliance.values, ((i + 2) % count) * d * d);
    }
    const legs = new Legs(nodes, loop ? count : count - 1);
    legs.centre(0.3);
    legs.linearise(0.01);
    new System(nodes, legs).solve();

    const step = (j, k) => legs.zStep[((j + count) % count) * d + k];
    const sum = (term) => Array.from({ length: d }, (_, k) => term(k)).reduce((a, b) => a + b);
    const move = (i, a) =>
      sum((k) => nodes.compliance.values[(i * d + a) * d + k] * (step(i, k) - step(i - 1, k)));
    for (let j = 0; j < legs.count; j++) {
      const slide = legs.along[j] * sum((k) => legs.z[j * d + k] * step(j, k));
      for (let a = 0; a < d; a++) {
        const stretch = legs.across[j] * step(j, a) + slide * legs.z[j * d + a];
        expect(legs.misfit[j * d + a] + move((j + 1) % count, a) - move(j, a)).toBeCloseTo(stretch, 10);
      }
    }
  });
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
