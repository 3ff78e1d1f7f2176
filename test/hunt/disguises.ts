/** A judge: other ways to put a problem that keep its optimum, and so lead the solver through other code. */
import type { JsonProblem, JsonRegion, PartRegion, Point } from "../../shared/schema/types.ts";
import type { Random } from "../support/random.ts";
import { moved, reversed, turned } from "../support/transform.ts";

/** Gives nothing where it does not apply. */
type Disguise = (problem: JsonProblem, random: Random, dimension: number) => JsonProblem | undefined;

const isFlat = ({ space }: JsonProblem): boolean => space === "euclidean";
const isOpen = ({ obstacles }: JsonProblem): boolean => !obstacles;
const axis = (d: number, k: number, size: number): Point =>
  Array.from({ length: d }, (_, j) => (j === k ? size : 0));
const partsOf = (region: JsonRegion): PartRegion[] => (region.type === "union" ? region.parts : [region]);

/** The same set, as parts of other types. */
function respelt(region: PartRegion, inFlat: boolean, d: number, random: Random): PartRegion[] {
  switch (region.type) {
    case "point":
      return [{ type: "sphere", center: region.at, radius: 0 }];
    case "ball": {
      const { center, radius } = region;
      if (!inFlat || (d === 2 && random.next() < 0.3))
        return [{ type: "sector", center, radius, from: 0, to: 360 }];
      if (random.next() < 0.5) return [{ type: "intersection", balls: [{ center, radius }] }];
      return [{ type: "ellipsoid", center, axes: center.map((_, k) => axis(d, k, radius)) }];
    }
    case "sphere": {
      const arc = { ...region, type: "sector", innerRadius: region.radius } as const;
      return d === 2 ? [0, 180].map((from) => ({ ...arc, from, to: from + 180 })) : [region];
    }
    case "segment":
      return [{ type: "polyline", vertices: [region.to, region.from] }];
    case "polyline":
      return region.vertices.slice(1).map((to, k) => ({ type: "segment", from: region.vertices[k], to }));
    case "box": {
      const halfspaces = region.min.flatMap((low, k) => [
        { normal: axis(d, k, -1), offset: -low },
        { normal: axis(d, k, 1), offset: region.max[k] },
      ]);
      return [{ type: "intersection", halfspaces }];
    }
    case "polygon":
      return [{ ...region, vertices: region.vertices.toReversed() }];
    default:
      return [region];
  }
}

const changeOne = (problem: JsonProblem, random: Random, change: (region: JsonRegion) => JsonRegion[]) => {
  const i = random.integer(0, problem.regions.length - 1);
  return { ...problem, regions: problem.regions.toSpliced(i, 1, ...change(problem.regions[i])) };
};

export const DISGUISES: Record<string, Disguise> = {
  reversed,
  turned: (problem, random, d) =>
    isFlat(problem) && isOpen(problem) && d > 1 ? turned(problem, random.between(0, 6)) : undefined,
  moved: (problem, random, d) =>
    isFlat(problem) && isOpen(problem) ? moved(problem, random.point(d, -50, 50)) : undefined,
  respelt: (problem, random, d) => ({
    ...problem,
    regions: problem.regions.map((region) => {
      const parts = partsOf(region).flatMap((part) => respelt(part, isFlat(problem), d, random));
      return parts.length === 1 ? parts[0] : { type: "union", parts };
    }),
  }),
  "a region as a union of its twins": (problem, random) =>
    changeOne(problem, random, (region) => [
      { type: "union", parts: [...partsOf(region), ...partsOf(region)] },
    ]),
  "a region twice": (problem, random) => changeOne(problem, random, (region) => [region, region]),
  // Long chains take other ways through the solver than short ones.
  "each region many times": (problem, random) => {
    const times = Math.ceil(random.integer(25, 70) / problem.regions.length);
    return problem.order !== "free" && isOpen(problem) && random.next() < 0.2
      ? { ...problem, regions: problem.regions.flatMap((region) => new Array(times).fill(region)) }
      : undefined;
  },
  "the start as a region": ({ start, ...problem }) =>
    start && (problem.order !== "free" || problem.closed)
      ? { ...problem, regions: [{ type: "point", at: start }, ...problem.regions] }
      : undefined,
  "begun elsewhere": (problem) =>
    problem.order === "free" || (problem.closed && !problem.start)
      ? { ...problem, regions: [...problem.regions.slice(1), problem.regions[0]] }
      : undefined,
  "a small budget": (problem, random) =>
    isOpen(problem) ? { ...problem, maxWork: Math.round(10 ** random.between(3, 5.5)) } : undefined,
  "a loose epsilon": (problem, random) => ({ ...problem, epsilon: 10 ** random.between(-4, -1) }),
};
