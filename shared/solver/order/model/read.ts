import type { Problem } from "../../../schema/types.ts";
import type { Options } from "../../problem/options.ts";
import { readChain } from "../../problem/read.ts";
import { refuseOracle } from "../refusals.ts";
import { earthModel } from "./earth.ts";
import { euclideanModel } from "./euclidean.ts";
import type { Model } from "./model.ts";

export function readModel(problem: Problem, options: Options): Model {
  if (options.space !== "euclidean") return earthModel(problem, options);
  const chain = readChain(problem, options.closed);
  chain.shapes.forEach((shape, i) => {
    refuseOracle(shape, `regions[${i}]`);
  });
  return euclideanModel(chain);
}
