import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { JsonProblem } from "../../shared/schema/types.ts";

export interface Instance {
  /** Such as `disks/bubbles1`. */
  name: string;
  convex: boolean;
  optimum: number;
  problem: JsonProblem;
}

/** The relative error of an instance's `optimum`. */
export const OPTIMUM_ERROR = 1e-8;

/** Reads one folder of a corpus of instances with known answers. */
export function readInstances(corpusDir: string, folder: "disks" | "polygons"): Instance[] {
  const files = readdirSync(join(corpusDir, folder)).filter((file) => file.endsWith(".json"));
  if (files.length === 0) throw new Error(`There is no instance in ${join(corpusDir, folder)}`);
  return files.sort().map((file) => ({
    ...JSON.parse(readFileSync(join(corpusDir, folder, file), "utf8")),
    name: `${folder}/${file.slice(0, -".json".length)}`,
  }));
}
