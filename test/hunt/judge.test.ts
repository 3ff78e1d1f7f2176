import { expect, it } from "vitest";
import { solve, verify } from "../../shared/solver/index.ts";
import { Random } from "../support/random.ts";
import { drawCase } from "./cases.ts";
import { judge } from "./judge.ts";

function findingsOf(faultySolve, cases) {
  const solver = { solve: faultySolve, verify: () => ({ violations: [] }) };
  return Array.from({ length: cases }, (_, k) => {
    const random = new Random(k + 1);
    return judge(drawCase(random, "given"), solver, random).findings.map(({ what }) => what);
  }).flat();
}

it("has nothing against the solver on the cases below", () => {
  const random = new Random(1);
  expect(judge(drawCase(random, "given"), { solve, verify }, random).findings).toEqual([]);
  expect(findingsOf(solve, 40)).toEqual([]);
});

it("catches, by sampling alone, a solver that forgets all but the first part of a union", () => {
  const firstPart = (region) => (region.type === "union" ? region.parts[0] : region);
  const findings = findingsOf(
    (problem) => solve({ ...problem, regions: problem.regions.map(firstPart) }),
    40,
  );
  expect(findings).toContainEqual(expect.stringMatching(/FALSE PROOF.*sampling gives/));
});

it("catches a bound that is a thousandth too high, and a NaN", () => {
  const spoilt = (change) => (problem) => {
    const tour = solve(problem);
    return { ...tour, ...change(tour) };
  };
  const tooHigh = spoilt(({ lowerBound }) => ({ lowerBound: 1.001 * lowerBound }));
  const lost = spoilt(() => ({ gap: NaN }));
  expect(findingsOf(tooHigh, 5)).toContainEqual(expect.stringContaining("FALSE PROOF"));
  expect(findingsOf(lost, 1)).toContain("as drawn: not finite");
});
