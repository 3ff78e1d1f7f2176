/** Bundles the playground into dist/, which the Worker serves as its static assets. */
import { mkdir, readdir, readFile, rm, writeFile } from "node:fs/promises";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { experimental_readRawConfig } from "wrangler";

const HERE = import.meta.dirname;
const DIST = join(HERE, "dist");

const SWAGGER_FILES = ["swagger-ui-bundle.js", "swagger-ui-bundle.js.LICENSE.txt", "swagger-ui.css"];

/** The Worker never sees the page, so its variables are read here. The environment comes before wrangler.toml. */
function readTiles(): { url: string; attribution: string; origin: string } {
  const { vars } = experimental_readRawConfig({ config: join(HERE, "../../wrangler.toml") }).rawConfig;
  const [url, attribution] = ["TILE_URL", "TILE_ATTRIBUTION"].map((name) =>
    String(process.env[name] ?? vars?.[name] ?? ""),
  );
  const origin = /^https?:\/\/[\w.:-]+(?=\/)/.exec(url)?.[0] ?? "";
  if (url && !(origin && ["{z}", "{x}", "{y}"].every((part) => url.includes(part)))) {
    throw new Error(
      `TILE_URL: give an address on one host with {z}, {x} and {y}, or "" for none; got ${url}`,
    );
  }
  return { url, attribution, origin };
}

const tiles = readTiles();

const { outputFiles } = await build({
  absWorkingDir: HERE,
  entryPoints: [
    { in: "main.ts", out: "playground" },
    { in: "solving/thread-main.ts", out: "thread" },
    { in: "api.ts", out: "api" },
    { in: "styles/playground.css", out: "playground" },
    { in: "styles/api.css", out: "api" },
  ],
  outdir: DIST,
  bundle: true,
  minify: true,
  format: "esm",
  target: ["es2022", "safari16.4"],
  define: { TILES: JSON.stringify(tiles) },
  write: false,
});

const files = new Map(outputFiles.map(({ path, contents }) => [basename(path), contents]));
const copied = [
  ...(await readdir(join(HERE, "public"))).map((name) => join(HERE, "public", name)),
  ...SWAGGER_FILES.map((name) => fileURLToPath(import.meta.resolve(`swagger-ui-dist/${name}`))),
  join(HERE, "../../examples/race.xctsk"),
];
for (const path of copied) files.set(basename(path), await readFile(path));
const headers = String(files.get("_headers")).replaceAll(" TILE_ORIGIN", tiles.origin && ` ${tiles.origin}`);
files.set("_headers", Buffer.from(headers));

await mkdir(DIST, { recursive: true });
for (const name of await readdir(DIST)) if (!files.has(name)) await rm(join(DIST, name), { recursive: true });
// Wrangler builds again whenever a file under worker/ is written, so only changes are.
for (const [name, contents] of files) {
  const old = await readFile(join(DIST, name)).catch(() => undefined);
  if (!old?.equals(contents)) await writeFile(join(DIST, name), contents);
}
