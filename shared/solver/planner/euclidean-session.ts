import { type Reading, readPoint } from "../../input.ts";
import type { Point, Problem, Region, Tour } from "../../schema/types.ts";
import type { Vector } from "../math/vector.ts";
import { cells } from "../methods/cells/method.ts";
import { type PlaneSolution, solutionOf } from "../methods/cells/plane/solve.ts";
import { trace } from "../methods/cells/plane/trace.ts";
import { visitedBy } from "../methods/cells/visited.ts";
import { conic, solveConvex } from "../methods/conic/method.ts";
import { Reoptimiser } from "../methods/conic/reoptimiser.ts";
import { chooseRunner } from "../methods/given-order.ts";
import { report, run, settingsFor } from "../methods/run.ts";
import {
  type Chain,
  legCount,
  legInto,
  type Runner,
  type Settings,
  type Solution,
} from "../problem/chain.ts";
import type { Options } from "../problem/options.ts";
import { chainOf, readChain } from "../problem/read.ts";
import { holdsOracle } from "../regions/oracle.ts";
import { readShape } from "../regions/read-shape.ts";
import { type ConvexShape, isConic, type Shape } from "../regions/shape.ts";
import { BlockReoptimiser } from "./block-reoptimiser.ts";
import type { Session } from "./session.ts";

/** A shorter chain is solved afresh as quickly as it is reoptimised. */
const FEWEST_TO_REOPTIMISE = 40;

/** The vectors with number `at` taken out, or with its neighbour repeated in its place. */
function resized(vectors: Float64Array, at: number, change: 1 | -1, d: number): Float64Array {
  const result = new Float64Array(vectors.length + change * d);
  result.set(vectors.subarray(0, change > 0 ? (at + 1) * d : at * d));
  if (change < 0) result.set(vectors.subarray((at + 1) * d), at * d);
  else
    result.set(
      vectors.subarray(Math.min(at * d, vectors.length - d)),
      Math.min((at + 1) * d, vectors.length),
    );
  return result;
}

/** The ends become shapes anew each time, so those are known by their coordinates' array. */
function keysOf({ start, shapes, end }: Chain): object[] {
  return [...(start ? [start] : []), ...shapes, ...(end ? [end] : [])];
}

/** Keeps the checked shapes and the last proof, which it reoptimises around each edit. */
export class EuclideanSession implements Session {
  private readonly options: Options;
  private readonly shapes: Shape[];
  private readonly ends: { start?: Vector; end?: Vector };
  private dimension: number;
  private reoptimiser: Reoptimiser | undefined;
  private inPlane: { origin: Vector; blocks: BlockReoptimiser } | undefined;

  constructor(problem: Problem, options: Options) {
    const chain = readChain(problem, options.closed);
    this.options = options;
    this.shapes = chain.shapes.slice();
    this.ends = { start: problem.start, end: problem.end };
    this.dimension = chain.dimension;
  }

  get count(): number {
    return this.shapes.length;
  }

  private chain(): Chain {
    return chainOf(this.dimension, this.ends.start, this.ends.end, this.options.closed, this.shapes);
  }

  solve(): Tour {
    const { options, reoptimiser } = this;
    const chain = this.chain();
    const runner = reoptimiser ? conic : chooseRunner(chain, options.method);
    const settings = settingsFor(runner, options);
    const solution = reoptimiser?.close(solveConvex, settings)
      ? reoptimiser.solution()
      : (runner === cells && this.mend(chain, settings)) || this.solveAfresh(chain, runner, settings);
    return report(chain, solution, runner, settings, options);
  }

  /** For a caller that has only convex regions, and a budget and a report of its own. */
  solveConvex(settings: Settings): Solution {
    const { reoptimiser } = this;
    return reoptimiser?.close(solveConvex, settings)
      ? reoptimiser.solution()
      : this.solveAfresh(this.chain(), conic, settings);
  }

  private mend(chain: Chain, settings: Settings): Solution | undefined {
    // A chain that has become convex owes its caller a certificate.
    if (!this.inPlane || chain.loop || chain.shapes.every(isConic) || chain.shapes.some(holdsOracle))
      return undefined;
    const { origin, blocks } = this.inPlane;
    const visited = visitedBy(chain);
    return blocks.close(
      {
        regions: keysOf(chain),
        outlineOf: (place, work) => trace(visited[place], origin, work),
        conclude: (tour) => solutionOf(chain, origin, tour),
      },
      settings,
    );
  }

  private solveAfresh(chain: Chain, runner: Runner, settings: Settings): Solution {
    this.reoptimiser = this.inPlane = undefined;
    const before = settings.work.used;
    const solution: PlaneSolution = run(runner, chain, settings);
    if (solution.findings && !chain.loop) {
      const { origin, tour } = solution.findings;
      this.inPlane = {
        origin,
        blocks: new BlockReoptimiser(tour, keysOf(chain), settings.work.used - before),
      };
    }
    if (runner === conic && solution.directions && this.count >= FEWEST_TO_REOPTIMISE) {
      this.reoptimiser = new Reoptimiser(chain as Chain<ConvexShape>, solution.points, solution.directions);
    }
    return solution;
  }

  setEnd(which: "start" | "end", point: Point | undefined): void {
    const reading: Reading = { dimension: this.dimension };
    if (point !== undefined) readPoint(point, which, reading);
    if ((point === undefined) !== (this.ends[which] === undefined)) this.reoptimiser = undefined;
    this.dimension = reading.dimension;
    this.ends[which] = point;
    const { reoptimiser } = this;
    if (!reoptimiser) return;
    reoptimiser.chain = this.chain() as Chain<ConvexShape>;
    if (which === "start") reoptimiser.touch(0);
    if (which === "end" || this.options.closed) reoptimiser.touch(this.count - 1);
  }

  put(index: number, removed: 0 | 1, region: Region): void {
    const reading: Reading = { dimension: this.dimension };
    const shape = readShape(region, reading);
    this.dimension = reading.dimension;
    if (!isConic(shape)) this.reoptimiser = undefined;
    if (removed === 1) {
      this.shapes[index] = shape;
      this.reoptimiser?.touch(index);
    } else {
      this.shapes.splice(index, 0, shape);
      this.shift(index, 1);
    }
  }

  remove(index: number): void {
    this.shapes.splice(index, 1);
    if (this.count < FEWEST_TO_REOPTIMISE) this.reoptimiser = undefined;
    this.shift(index, -1);
  }

  /** Makes or closes a place in the last tour, for a region that came or went. */
  private shift(index: number, change: 1 | -1): void {
    if (!this.reoptimiser) return;
    const { chain, points, directions } = this.reoptimiser;
    const place = Math.min(index, this.count - 1);
    const leg = Math.max(0, Math.min(legInto(chain, place), legCount(chain) - 1));
    const d = chain.dimension;
    this.reoptimiser = new Reoptimiser(
      chain,
      resized(points, index, change, d),
      resized(directions, leg, change, d),
    );
    this.reoptimiser.touch(place);
  }
}
