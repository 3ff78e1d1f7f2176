/** The contract's closed lists of words, for the schemas and for the solver alike. */
import type { Method, Order, Space } from "./types.ts";

export const SPACES = ["euclidean", "wgs84", "fai-sphere"] as const satisfies readonly Space[];

export const ORDERS = ["given", "free"] as const satisfies readonly Order[];

export const METHOD_NAMES = [
  "auto",
  "conic",
  "cells",
  "unions",
  "polygon-unions",
  "exact-polygons",
  "polygonal",
  "fat",
  "fat-polygonal",
  "grouped",
  "disks",
  "balls",
] as const satisfies readonly Method[];

export function defaultEpsilon(space: Space, method: Method): number {
  if (space !== "euclidean") return 1e-5;
  return method === "auto" || method === "conic" || method === "cells" ? 1e-6 : 1e-2;
}
