import type { Input, Problem, TourResult } from "../../schema/types.ts";
import { metered } from "../budget/meter.ts";
import { cells } from "../methods/cells/method.ts";
import { conic } from "../methods/conic/method.ts";
import { tourBy } from "../methods/run.ts";
import type { Runner } from "../problem/chain.ts";
import { readChainBy } from "../problem/read.ts";
import { asRequested } from "../proof/path.ts";
import { readShapeIn } from "../regions/region-type.ts";
import { isConic, type Shape, type ShapeReading } from "../regions/shape.ts";
import { tableWith } from "../regions/table.ts";
import { euclidean } from "../spaces/metric.ts";
import { readCarried, refuse } from "./carried.ts";

const WITHOUT_ORACLES = tableWith(() => refuse("this entry", "", "oracles"));

function readShape(region: unknown, reading: ShapeReading): Shape {
  return readShapeIn(WITHOUT_ORACLES, region, reading, readShape);
}

/** Solves by `conic`, or by the most general method that the entry carries. */
function solveBy(entry: string, general: Runner, problem: Problem): TourResult {
  const options = readCarried(entry, problem);
  const { space, method } = options;
  if (space !== "euclidean") refuse(entry, "space", `space ${space}`);
  if (!["auto", "conic", general.name].includes(method)) refuse(entry, "method", `method ${method}`);
  const tour = metered(options.maxWork, () => {
    const chain = readChainBy(readShape, problem, options.closed);
    const isConvex = method === "auto" ? chain.shapes.every(isConic) : method === "conic";
    return tourBy(isConvex ? conic : general, chain, options);
  });
  return asRequested(tour, problem, euclidean);
}

/**
 * What `solve` gives for convex regions in Euclidean space. An app that imports only this carries no other
 * method, and grows by less than half as much.
 *
 * @throws TouringError for bad input, and for a problem that needs another method.
 */
export function solveConic(input: Input<Problem>): TourResult {
  return solveBy("solveConic", conic, input as Problem);
}

/**
 * What `solve` gives in Euclidean space, without oracles and the paper's methods. An app that imports only
 * this carries neither those nor the earth.
 *
 * @throws TouringError for bad input, and for a problem that needs another method.
 */
export function solveCells(input: Input<Problem>): TourResult {
  return solveBy("solveCells", cells, input as Problem);
}
