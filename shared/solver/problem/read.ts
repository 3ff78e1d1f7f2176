/** Reads the geometry of an untrusted Euclidean problem. */
import { errorAt } from "../../error.ts";
import { type Fields, type Reading, readEach, readPoint } from "../../input.ts";
import type { Vector } from "../math/vector.ts";
import { dimensionOfOracles } from "../regions/oracle.ts";
import { readShape } from "../regions/read-shape.ts";
import type { Shape } from "../regions/shape.ts";
import type { Chain } from "./chain.ts";

export function readChain(problem: object, closed: boolean): Chain {
  return readChainBy(readShape, problem, closed);
}

export function readChainBy(read: typeof readShape, problem: object, closed: boolean): Chain {
  const fields = problem as Fields;
  const reading: Reading = { dimension: 0 };
  const start = fields.start === undefined ? undefined : readPoint(fields.start, "start", reading);
  const end = fields.end === undefined ? undefined : readPoint(fields.end, "end", reading);
  const shapes = readEach(fields.regions, "regions", 0, (region) => read(region, reading));
  return chainOf(reading.dimension, start, end, closed, shapes);
}

/** `known` is 0 if no coordinates have told the dimension. */
export function chainOf(
  known: number,
  start: Vector | undefined,
  end: Vector | undefined,
  closed: boolean,
  shapes: readonly Shape[],
): Chain {
  const dimension = known === 0 && shapes.length > 0 ? dimensionOfOracles(shapes) : known;
  if (dimension === 0 && shapes.length > 0) {
    throw errorAt(
      "dimension_mismatch",
      "start",
      "these oracles do not tell the dimension; give a start or an end",
    );
  }
  return { dimension, start, end: closed ? start : end, loop: closed && !start, shapes };
}
