/**
 * `npm run test:install`: installs the package outside the checkout, from `npm pack` and from a git URL of the
 * last commit, and uses it there as a user would. That runs on the Node that runs npm; CI's is 20.
 */
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { AROUND_A_DISK, AROUND_A_DISK_LENGTH } from "../support/spoilt.ts";
import { checkGuides } from "./guides.ts";

const root = fileURLToPath(new URL("../..", import.meta.url));
const manifest = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));

/** The user's environment: without this checkout's tools, its Node, or what `npm run` adds. */
const userEnv = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^npm_(package|lifecycle|config_local_prefix)/.test(name),
    ),
  ),
  PATH: process.env.PATH.split(delimiter)
    .filter((entry) => !entry.includes("node_modules"))
    .join(delimiter),
};

function run(cwd, command, args, options = {}) {
  return execFileSync(command, args, { cwd, env: userEnv, encoding: "utf8", timeout: 600_000, ...options });
}

function runTool(cwd, tool, args) {
  run(cwd, join(root, "node_modules/.bin", tool), args, { env: process.env, stdio: "inherit" });
}

/** Every dependency is imported by what is published, and nothing else is. */
function checkDependencies(installed, files) {
  const sources = files
    .filter((file) => /\.(js|d\.ts)$/.test(file))
    .map((file) => readFileSync(join(installed, file), "utf8"));
  const imports = sources
    .join("\n")
    .matchAll(/(?:from |import\()"(?!\.|node:)((?:@[\w-]+\/)?[\w-]+)[\w./-]*"/g);
  const imported = new Set([...imports].map(([, name]) => name));
  const needed = Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies });
  assert.deepEqual([...imported].sort(), needed.map((name) => name.replace("@types/", "")).sort());
}

function install(app, ...sources) {
  run(app, "npm", ["install", "--no-audit", "--no-fund", "--prefer-offline", "--allow-git=all", ...sources]);
}

const STRICT = ["--strict", "--target", "es2022", "--module", "nodenext"];

/** What the package allows beyond the last release's program: stricter types, `require`, and the guides. */
async function checkUses(app) {
  copyFileSync(join(root, "test/package/strict.ts"), join(app, "strict.ts"));
  copyFileSync(join(root, "test/package/required.cts"), join(app, "required.cts"));
  runTool(app, "tsc", ["strict.ts", "required.cts", ...STRICT, "--exactOptionalPropertyTypes"]);
  run(app, "node", ["strict.js"]);
  run(app, "node", ["required.cjs"]);

  const companions = ["hono", "leaflet", "@types/leaflet", "@types/node"];
  install(app, ...companions.map((name) => `${name}@${manifest.devDependencies[name]}`));
  await checkGuides(root, app, {
    compile: (files) =>
      runTool(app, "tsc", [
        ...files,
        ...STRICT,
        "--allowJs",
        "--checkJs",
        "--noImplicitAny",
        "false",
        "--noEmit",
        "--types",
        "node",
      ]),
    runOnNode: (file) => run(app, "node", [file]),
  });
}

function checkInstall(app, source) {
  mkdirSync(app);
  writeFileSync(join(app, "package.json"), JSON.stringify({ name: "app", private: true, type: "module" }));
  install(app, source);
  for (const name of Object.keys(manifest.devDependencies)) {
    assert(!existsSync(join(app, "node_modules", name)), `${name} is only for development`);
  }

  copyFileSync(join(root, "test/release/consumer.ts"), join(app, "main.ts"));
  runTool(app, "tsc", ["main.ts", ...STRICT]);
  runTool(app, "tsc", [
    "main.ts",
    "--strict",
    "--noEmit",
    "--module",
    "esnext",
    "--moduleResolution",
    "bundler",
  ]);
  run(app, "node", ["main.js"]);

  const bin = join(app, "node_modules/.bin/touring-regions");
  const tour = JSON.parse(
    run(app, bin, ["solve", "-", "--output", "json"], { input: JSON.stringify(AROUND_A_DISK) }),
  );
  assert(Math.abs(tour.length - AROUND_A_DISK_LENGTH) < 1e-4);
  assert.equal(run(app, bin, ["--version"]).trim(), manifest.version);
  console.log(`Installed and used on Node ${run(app, "node", ["--version"]).trim()}: ${source}`);
}

const scratch = mkdtempSync(join(tmpdir(), "touring-regions-"));
try {
  run(root, "npm", ["run", "--silent", "build"]);
  const [packed] = Object.values(
    JSON.parse(
      run(root, "npm", ["pack", "--json", "--silent", "--ignore-scripts", "--pack-destination", scratch]),
    ),
  );
  const tarball = join(scratch, packed.filename);
  runTool(root, "publint", ["run", tarball, "--strict"]);
  runTool(root, "attw", [tarball, "--no-definitely-typed"]);
  checkInstall(join(scratch, "from-pack"), tarball);
  checkDependencies(
    join(scratch, "from-pack/node_modules/touring-regions"),
    packed.files.map(({ path }) => path),
  );
  await checkUses(join(scratch, "from-pack"));
  checkInstall(join(scratch, "from-git"), `git+${pathToFileURL(root)}`);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
