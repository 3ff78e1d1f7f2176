import { MAX_ISSUES } from "../../../error.ts";
import type { Issue, Point, Problem } from "../../../schema/types.ts";
import { largestMagnitude } from "../../math/vector.ts";
import type { Options } from "../../problem/options.ts";
import { earthOf } from "../../spaces/earth/surface.ts";
import { type Barriers, nameOf, readBarriers, refuseOtherMethods } from "../areas.ts";
import { FENCE } from "../map/walls.ts";
import { Inspector } from "./inspector.ts";

/** In metres, and in the plane as a share of the coordinates: several times what the inspector forgives. */
const DOUBT = { earth: 5e-3, plane: 1e-10 };

/** Tests lines against the obstacles and the fence. Its work is charged. */
export class PathChecker {
  private readonly barriers: Barriers;
  private readonly options: Options;
  private readonly inspector: Inspector;

  /** `dimension` is that of the rest of the problem, or 0. It refuses what `solve` refuses. */
  constructor(problem: Problem, options: Options, dimension: number) {
    refuseOtherMethods(options);
    this.barriers = readBarriers(problem, options.space, dimension);
    this.options = options;
    this.inspector = new Inspector(this.barriers, options);
  }

  /** An issue at `path[k]` for each edge that ends there and is not allowed. */
  issuesOf(path: readonly Point[]): Issue[] {
    const named = (owner: number): string => nameOf(owner, this.barriers.areas);
    const orNears = this.options.clearance > 0 ? ", or comes within the clearance" : "";
    const moves = [...path.keys()].filter((k) => k > 0 && path[k].some((x, axis) => x !== path[k - 1][axis]));
    const issues: Issue[] = [];
    for (const k of moves.length === 0 && path.length > 0 ? [0] : moves) {
      const owners = this.inspector.faultsOf(path[Math.max(0, k - 1)], path[k]);
      if (owners.length === 0) continue;
      const obstacles = owners.filter((owner) => owner !== FENCE).slice(0, 4);
      const faults = obstacles.length > 0 ? [`enters ${obstacles.map(named).join(" and ")}`] : [];
      if (owners.includes(FENCE)) faults.push(`leaves ${named(FENCE)}`);
      const what = k === 0 ? "it" : `the edge from path[${k - 1}]`;
      issues.push({ path: `path[${k}]`, message: `${what} ${faults.join(" and ")}${orNears}` });
      if (issues.length === MAX_ISSUES) break;
    }
    return issues;
  }

  /**
   * Whether a line is allowed beyond doubt. A way that only rounding opens may be shut in the solver's map, and so
   * refutes no bound. Each edge that `known` lacks must keep clear of everything, but for a hundredth at a known point.
   */
  surelyAllows(line: readonly Point[], known: readonly Point[]): boolean {
    if (this.issuesOf(line).length > 0) return false;
    const { space, clearance } = this.options;
    const earth = space === "euclidean" ? undefined : earthOf(space);
    const margin = earth ? DOUBT.earth : DOUBT.plane * largestMagnitude(line.flat());
    const wary = new Inspector(this.barriers, { ...this.options, clearance: clearance + margin });
    const edges = new Set(known.flatMap((to, k) => [`${known[k - 1]} ${to}`, `${to} ${known[k - 1]}`]));
    const points = new Set(known.map(String));
    const inward = ([x, y]: Point, [toX, toY]: Point): Point => {
      if (!points.has(`${[x, y]}`)) return [x, y];
      if (!earth) return [x + (toX - x) / 100, y + (toY - y) / 100];
      const { azi1, s12 } = earth.course(earth.site(x, y), earth.site(toX, toY));
      const { lon2, lat2 } = earth.geodesic.Direct(y, x, azi1, s12 / 100);
      return [lon2, lat2] as Point;
    };
    return line.every((to, k) => {
      const from = line[Math.max(0, k - 1)];
      const isKnown = edges.has(`${from} ${to}`) || (`${from}` === `${to}` && points.has(`${to}`));
      return isKnown || wary.faultsOf(inward(from, to), inward(to, from)).length === 0;
    });
  }
}
