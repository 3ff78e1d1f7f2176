/**
 * npm run size
 *
 * Bundles an app that imports one function of the built package, minified and gzipped, and checks its size and what it reaches.
 */
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));

const NOT_SOLVER = /^dist\/(worker|sdk|shared\/formats)\/|node_modules\/(zod|hono|ofetch)\//;

const SOLVER = { entry: "touring-regions/solver", forbidden: NOT_SOLVER };

const APPS = [
  // solve carries everything, and has no limit.
  { name: "solve", ...SOLVER, limit: Infinity },
  { name: "solveCells", ...SOLVER, limit: 68_000 },
  { name: "solveEarth", ...SOLVER, limit: 66_000 },
  { name: "solveConic", ...SOLVER, limit: 40_000 },
  {
    name: "createClient",
    entry: "touring-regions",
    limit: 35_000,
    // The names of the formats are part of the routes; their parsers are not.
    forbidden:
      /^dist\/(worker|sdk\/cli|shared\/solver)\/|^dist\/shared\/formats\/(?!vocabulary)|node_modules\/hono\//,
  },
];

const kB = (bytes: number): string => `${(bytes / 1000).toFixed(1)} kB`;

/** A package's name, or a folder of ours. */
function partOf(file: string): string {
  return /.*node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(file)?.[1] ?? file.replace(/\/[^/]*$/, "");
}

for (const { name, entry, limit, forbidden } of APPS) {
  const { outputFiles, metafile } = await build({
    stdin: { contents: `export { ${name} } from "${entry}";`, resolveDir: ROOT },
    absWorkingDir: ROOT,
    bundle: true,
    minify: true,
    format: "esm",
    platform: "browser",
    target: "es2022",
    metafile: true,
    write: false,
  });
  const size = gzipSync(outputFiles[0].contents).length;
  const strays = Object.keys(metafile.inputs).filter((file) => forbidden.test(file));
  const verdict = limit < Infinity ? `, ${size <= limit ? "within" : "OVER"} ${kB(limit)}` : "";
  console.log(`${name}: ${kB(size)} minified and gzipped${verdict}`);

  const parts = new Map<string, number>();
  for (const [file, { bytesInOutput }] of Object.entries(Object.values(metafile.outputs)[0].inputs)) {
    if (bytesInOutput > 0) parts.set(partOf(file), (parts.get(partOf(file)) ?? 0) + bytesInOutput);
  }
  for (const [part, bytes] of [...parts].sort((a, b) => b[1] - a[1])) {
    console.log(`  ${kB(bytes).padStart(9)} before gzip  ${part}`);
  }
  for (const file of strays) console.log(`  FORBIDDEN: it imports ${file}`);
  if (size > limit || strays.length > 0) process.exitCode = 1;
}
