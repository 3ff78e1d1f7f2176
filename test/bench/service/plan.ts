/** The variables and the limits under test: those of wrangler.toml, or with `--free` of its environment `free`. */
import { parseArgs } from "node:util";
import { readLimits } from "../../../worker/limits.ts";
import { CONFIG } from "../../support/worker.ts";

const { values, positionals } = parseArgs({ options: { free: { type: "boolean" } }, allowPositionals: true });

export const isFree = values.free === true;
export const vars = {
  ...(isFree ? CONFIG.env.free.vars : CONFIG.vars),
  // Such as MAX_WORK=1e7, to try a limit before it is set.
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => name.startsWith("MAX_"))),
};
export const limits = readLimits(vars);

/** Only the cases whose names match are run. */
export const pattern = positionals[0] ?? "";
