/**
 * The last step of `npm run build`. V8 folds a constant into a hot loop only within its own module; an imported
 * one is loaded and checked at every use. This writes the constants of shared/ in place, file for file.
 */
import { readdirSync } from "node:fs";
import { isAbsolute, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "rolldown";

const shared = fileURLToPath(new URL("../dist/shared", import.meta.url));
const files = readdirSync(shared, { recursive: true, encoding: "utf8" }).filter((file) =>
  file.endsWith(".js"),
);

await build({
  // Only an entry keeps all its exports.
  input: files.map((file) => join(shared, file)),
  external: (id) => !id.startsWith(".") && !isAbsolute(id),
  optimization: { inlineConst: { mode: "all" } },
  experimental: { attachDebugInfo: "none" },
  output: { dir: shared, preserveModules: true, preserveModulesRoot: shared, minify: false },
});
