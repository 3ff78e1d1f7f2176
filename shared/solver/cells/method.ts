import { errorAt } from "../../error.ts";
import type { Runner } from "../chain.ts";

export const cells: Runner = {
  name: "cells",
  defaultEpsilon: 1e-6,
  defaultWork: 3e8,
  run() {
    throw errorAt("not_supported", "method", "cells is not supported");
  },
};
