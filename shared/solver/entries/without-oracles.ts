import { errorAt } from "../../error.ts";
import type { Chain } from "../problem/chain.ts";
import { readChainBy } from "../problem/read.ts";
import { readShapeIn } from "../regions/region-type.ts";
import type { Shape, ShapeReading } from "../regions/shape.ts";
import { tableWith } from "../regions/table.ts";

const REGION_TYPES = tableWith(() => {
  throw errorAt("method_not_applicable", "", "this entry does not carry oracles; call solve");
});

function readShape(region: unknown, reading: ShapeReading): Shape {
  return readShapeIn(REGION_TYPES, region, reading, readShape);
}

export function readChainWithoutOracles(problem: object, closed: boolean): Chain {
  return readChainBy(readShape, problem, closed);
}
