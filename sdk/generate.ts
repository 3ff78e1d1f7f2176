/** `npm run generate` writes generated.ts. With `--check` it only tells whether that file is current. */
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { routeEntries } from "../shared/schema/routes.ts";
import { generateClient } from "./generator.ts";

const target = fileURLToPath(new URL("generated.ts", import.meta.url));
const biome = fileURLToPath(import.meta.resolve("@biomejs/biome/bin/biome"));
const source = execFileSync(process.execPath, [biome, "format", `--stdin-file-path=${target}`], {
  input: generateClient(routeEntries),
  encoding: "utf8",
});

if (!process.argv.includes("--check")) writeFileSync(target, source);
else if (readFileSync(target, "utf8") !== source) {
  console.error("sdk/generated.ts does not match the route table. Run `npm run generate`.");
  process.exitCode = 1;
}
