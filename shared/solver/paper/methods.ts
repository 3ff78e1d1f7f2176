import { errorAt } from "../../error.ts";
import type { PaperMethod } from "../../schema/types.ts";
import type { Chain, Runner } from "../chain.ts";

function unsupported(name: string): Runner {
  return {
    name,
    defaultEpsilon: 1e-2,
    defaultWork: 1e9,
    run() {
      throw errorAt("not_supported", "method", `${name} is not supported`);
    },
  };
}

export const PAPER_METHODS: Record<PaperMethod, Runner> = {
  unions: unsupported("unions"),
  "polygon-unions": unsupported("polygon-unions"),
  "exact-polygons": unsupported("exact-polygons"),
  polygonal: unsupported("polygonal"),
  fat: unsupported("fat"),
  "fat-polygonal": unsupported("fat-polygonal"),
  grouped: unsupported("grouped"),
  disks: unsupported("disks"),
  balls: unsupported("balls"),
};

/** What `auto` runs if the chain holds an oracle, and nothing if it holds none. */
export function methodForOracles(_chain: Chain, _epsilon: number | undefined): Runner | undefined {
  return undefined;
}
