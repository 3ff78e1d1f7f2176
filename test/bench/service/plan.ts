/** The variables and the limits under test: those of wrangler.toml, or with `--free` of its environment `free`. */
import { parseArgs } from "node:util";
import { readLimits } from "../../../worker/limits.ts";
import { CONFIG } from "../../support/worker.ts";

const { values, positionals } = parseArgs({ options: { free: { type: "boolean" } }, allowPositionals: true });

export const isFree = values.free === true;
export const vars = isFree ? CONFIG.env.free.vars : CONFIG.vars;
export const limits = readLimits(vars);

/** Only the cases whose names match are run. */
export const pattern = positionals[0] ?? "";
