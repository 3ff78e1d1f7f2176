import type { Method } from "../../../shared/schema/types.ts";

export function isPaperMethod(method: Method = "auto"): boolean {
  return method !== "auto" && method !== "conic" && method !== "cells";
}
