/** Bundles the playground into dist/, which the Worker serves as its static assets. */
import { mkdir, readdir, readFile, rm, writeFile } from "node:fs/promises";
import { basename, join } from "node:path";
import { build } from "esbuild";

const HERE = import.meta.dirname;
const DIST = join(HERE, "dist");

const { outputFiles } = await build({
  absWorkingDir: HERE,
  entryPoints: [
    { in: "main.ts", out: "playground" },
    { in: "solving/thread-main.ts", out: "thread" },
    { in: "reference/main.ts", out: "api" },
    { in: "styles/playground.css", out: "playground" },
    { in: "styles/reference.css", out: "api" },
  ],
  outdir: DIST,
  bundle: true,
  minify: true,
  format: "esm",
  target: ["es2022", "safari16.4"],
  write: false,
});

const files = new Map(outputFiles.map(({ path, contents }) => [basename(path), contents]));
const copied = (await readdir(join(HERE, "public"))).map((name) => join(HERE, "public", name));
for (const path of [...copied, join(HERE, "../../examples/race.xctsk")]) {
  files.set(basename(path), await readFile(path));
}

await mkdir(DIST, { recursive: true });
for (const name of await readdir(DIST)) if (!files.has(name)) await rm(join(DIST, name), { recursive: true });
// Wrangler builds again whenever a file under worker/ is written, so only changes are.
for (const [name, contents] of files) {
  const old = await readFile(join(DIST, name)).catch(() => undefined);
  if (!old?.equals(contents)) await writeFile(join(DIST, name), contents);
}
