/** What a free order does not take. */
import { errorAt } from "../../error.ts";
import type { Options } from "../problem/options.ts";
import { holdsOracle } from "../regions/oracle.ts";
import type { Shape } from "../regions/shape.ts";

export function refusePaperMethod({ method }: Options): void {
  if (method === "auto" || method === "conic" || method === "cells") return;
  const message = `method ${method} needs a given order; for a free order use auto, conic or cells`;
  throw errorAt("method_not_applicable", "method", message);
}

export function refuseOracle(shape: Shape, path: string): void {
  if (!holdsOracle(shape)) return;
  throw errorAt(
    "not_supported",
    path,
    "a free order takes no oracle; give the order, or use another type of region",
  );
}
