/** The last release, built from git into a scratch folder, as a peer to measure and to compare with. */
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

export const RELEASE = "5348325";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));

function build(): string {
  const folder = join(tmpdir(), `touring-regions-${RELEASE}`);
  const isBuilt = existsSync(join(folder, "built")) && existsSync(join(folder, "node_modules"));
  if (isBuilt) return folder;
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder);
  execFileSync("git", ["archive", "-o", join(folder, "source.tar"), RELEASE], { cwd: ROOT });
  execFileSync("tar", ["-xf", "source.tar"], { cwd: folder });
  symlinkSync(join(ROOT, "node_modules"), join(folder, "node_modules"), "junction");
  execFileSync("npm", ["run", "--silent", "build"], { cwd: folder });
  writeFileSync(join(folder, "built"), "");
  return folder;
}

export function importRelease(entry: "solver" | "formats") {
  return import(pathToFileURL(join(build(), "dist/shared", entry, "index.js")).href);
}
