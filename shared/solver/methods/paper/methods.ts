/** The paper's methods, each with the conditions that its proof or its running time needs. */
import type { PaperMethod } from "../../../schema/types.ts";
import type { Chain, Runner, Settings, Solution } from "../../problem/chain.ts";
import { withOraclePath } from "../../regions/oracle.ts";
import { partsOf } from "../../regions/union.ts";
import { ringOf } from "../conic/polygons/ring.ts";
import { tourSampledBalls } from "./balls.ts";
import { hasBodies, isConvex, linesOf } from "./bodies.ts";
import { type Condition, disjoint, fat, fixedEnds, inThePlane, only } from "./conditions.ts";
import { tourFat, tourFatPolygonal, tourGrouped } from "./fat.ts";
import { tourInnerHulls } from "./inner-hulls.ts";
import { tourOuterCuts } from "./outer-cuts.ts";
import { tourPolygonUnions } from "./polygon-unions.ts";
import { tourExactPolygons, tourPolygonal } from "./polygonal.ts";
import { tourUnions } from "./unions.ts";

/** `tour` may take any kind of chain that the conditions guarantee. */
type Algorithm = (chain: never, settings: Settings) => Solution;

function runner(name: PaperMethod | "oracles", tour: Algorithm, ...conditions: Condition[]): Runner {
  return {
    name,
    defaultWork: 1e9,
    run(chain, settings) {
      try {
        for (const condition of conditions) condition(chain, name, settings.work);
        return tour(chain as never, settings);
      } catch (error) {
        throw withOraclePath(chain.shapes, error);
      }
    },
  };
}

const bodies = only("convex bodies, polygons, polylines and unions of them", hasBodies);
const polygons = only("polygons, polylines and unions of them", (shape) => partsOf(shape).every(linesOf));
const convex = only("convex regions", isConvex);
const balls = only("balls and points", (shape) => shape.shell?.innerRadius === 0);
const fatBodies = [fixedEnds, convex, fat, disjoint];

export const PAPER_METHODS: Record<PaperMethod, Runner> = {
  unions: runner("unions", tourUnions, fixedEnds, bodies),
  "polygon-unions": runner(
    "polygon-unions",
    tourPolygonUnions,
    fixedEnds,
    bodies,
    inThePlane("unions"),
    polygons,
  ),
  "exact-polygons": runner(
    "exact-polygons",
    tourExactPolygons,
    fixedEnds,
    inThePlane("auto"),
    only("convex polygons", ringOf),
    disjoint,
  ),
  polygonal: runner("polygonal", tourPolygonal, fixedEnds, convex, inThePlane("unions")),
  fat: runner("fat", tourFat, ...fatBodies),
  "fat-polygonal": runner("fat-polygonal", tourFatPolygonal, ...fatBodies, inThePlane("fat")),
  grouped: runner("grouped", tourGrouped, ...fatBodies),
  disks: runner("disks", tourSampledBalls, fixedEnds, balls, disjoint, inThePlane("balls")),
  balls: runner("balls", tourSampledBalls, fixedEnds, balls, disjoint),
};

/** What `auto` runs if the chain holds an oracle. */
export const oracles = runner("oracles", (chain: Chain, settings) =>
  (chain.shapes.every(isConvex) ? tourInnerHulls : tourOuterCuts)(chain, settings),
);
