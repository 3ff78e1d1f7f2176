/** Every real tour is no shorter than every true bound. So gather many of each for one case, and compare. */
import type { JsonProblem, Point, Tour, Verdict } from "../../shared/schema/types.ts";
import type { Random } from "../support/random.ts";
import { PROBE, VisibilityGraph } from "../support/visibility.ts";
import type { Case } from "./cases.ts";
import { DISGUISES } from "./disguises.ts";
import { sampledTour, samplesOf } from "./sampled.ts";

export interface Solver {
  solve(problem: JsonProblem): Tour;
  verify(problem: JsonProblem, tour: Tour): Verdict;
}

export interface Finding {
  what: string;
  problem: JsonProblem;
}

export interface Judgement {
  solves: number;
  findings: Finding[];
  /** The tour of the case as it was drawn. */
  tour?: Tour;
}

const DISGUISES_A_CASE = 4;

function permutations(items: number[]): number[][] {
  if (items.length < 2) return [items];
  return items.flatMap((first, k) => permutations(items.toSpliced(k, 1)).map((rest) => [first, ...rest]));
}

function stopsOf({ start, end, closed }: JsonProblem, { points, order }: Tour): Point[] {
  const stops = [
    ...(start ? [start] : []),
    ...(order?.map((i) => points[i]) ?? points),
    ...(end ? [end] : []),
  ];
  return closed ? [...stops, stops[0]] : stops;
}

export function judge(drawn: Case, solver: Solver, random: Random): Judgement {
  const { problem, geometry, slack } = drawn;
  const judgement: Judgement = { solves: 0, findings: [] };
  const bounds: (Finding & { bound: number })[] = [];
  let shortest = { length: Infinity, by: "" };
  const offer = (length: number, by: string): void => {
    if (length < shortest.length) shortest = { length, by };
  };
  const measure = (line: Point[]): number =>
    line.reduce((sum, point, k) => (k === 0 ? 0 : sum + geometry.distance(line[k - 1], point)), 0);

  /** A tour that is sound in itself. */
  const attempt = (what: string, posed: JsonProblem): Tour | undefined => {
    const fault = (how: string): undefined =>
      void judgement.findings.push({ what: `${what}: ${how}`, problem: posed });
    judgement.solves++;
    try {
      const tour = solver.solve(posed);
      const { length, lowerBound, gap, points, status } = tour;
      if (![length, lowerBound, gap, ...points.flat()].every(Number.isFinite)) return fault("not finite");
      if (tour.detail?.includes("failed its check")) return fault("the search contradicted itself");
      const measured = measure(tour.path ?? stopsOf(posed, tour));
      if (Math.abs(measured - length) > slack + 1e-9 * length)
        return fault(`length ${length} measures ${measured}`);
      const epsilon = posed.epsilon ?? (geometry.space === "euclidean" ? 1e-6 : 1e-5);
      if (status === "solved" && length > (1 + epsilon) * lowerBound + 1e-9)
        return fault(`solved at a gap of ${gap}`);
      const [violation] = solver.verify(posed, tour).violations;
      return violation ? fault(`verify says ${violation.path}: ${violation.message}`) : tour;
    } catch (error) {
      if (error.code === "unreachable" && posed.obstacles)
        bounds.push({ what, problem: posed, bound: Infinity });
      else if (error.code !== "budget_too_small" || (what !== "a small budget" && !posed.obstacles))
        fault(`throws ${error}`);
      return undefined;
    }
  };
  const equivalent = (what: string, posed: JsonProblem): Tour | undefined => {
    const tour = attempt(what, posed);
    if (!tour) return undefined;
    bounds.push({ what, problem: posed, bound: tour.lowerBound });
    offer(tour.length, what);
    return tour;
  };

  judgement.tour = equivalent("as drawn", problem);
  const names = Object.keys(DISGUISES);
  for (let used = 0; used < DISGUISES_A_CASE && names.length > 0; ) {
    const [name] = names.splice(random.integer(0, names.length - 1), 1);
    const posed = DISGUISES[name](problem, random, geometry.dimension);
    if (posed) equivalent(name, posed);
    if (posed) used++;
  }

  const given = problem.regions.map((_, i) => i);
  if (problem.order === "free") {
    let leastBound = Infinity;
    for (const order of permutations(given)) {
      const regions = order.map((i) => problem.regions[i]);
      const tour = attempt(`in the order ${order}`, { ...problem, order: "given", regions });
      if (tour) offer(tour.length, `the order ${order}`);
      leastBound = Math.min(leastBound, tour?.lowerBound ?? 0);
    }
    bounds.push({ what: "the least over all orders", problem, bound: leastBound });
  }
  const order = judgement.tour?.order ?? given;
  if (problem.obstacles) {
    const open = { ...problem, obstacles: undefined, fence: undefined };
    bounds.push({ what: "with nothing in the way", problem, bound: attempt("open", open)?.lowerBound ?? 0 });
  } else offer(measure(sampledTour(drawn, order, random)), "sampling");
  if (problem.obstacles && geometry.space === "euclidean") {
    const graph = new VisibilityGraph(problem, problem.clearance ? 4 : 8);
    const { path = [], points } = judgement.tour ?? {};
    const samples = order.map((i) => [
      ...samplesOf(drawn.patches[i], random),
      ...(points ? [points[i]] : []),
    ]);
    offer(graph.shortest(problem, samples) + 100 * PROBE, "the visibility graph");
    // Where a disk touches a wall, the way between them is narrower than the graph can probe.
    const shrunk = JSON.stringify(problem.obstacles, (key, value) =>
      key === "radius" ? value - 10 * PROBE : value,
    );
    const lenient = new VisibilityGraph({ ...problem, obstacles: JSON.parse(shrunk) });
    const edge = path.findIndex((point, k) => k > 0 && !lenient.allows(path[k - 1], point));
    if (edge >= 0) judgement.findings.push({ what: `the edge to path[${edge}] is not allowed`, problem });
  }

  for (const { what, problem, bound } of bounds) {
    if (bound <= shortest.length * (1 + 1e-11) + slack) continue;
    const how = `FALSE PROOF: the bound ${bound}, but ${shortest.by} gives a tour of ${shortest.length}`;
    judgement.findings.push({ what: `${what}: ${how}`, problem });
  }
  return judgement;
}
