/** Runs copied code as its user would: in a shell, or in Node beside the package. */
import { execFile } from "node:child_process";
import { mkdir, mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";

const ENTRIES = { ".": "sdk/index.ts", "./solver": "shared/solver/index.ts" };

async function run(command, name, text, env) {
  const cwd = await mkdtemp(join(tmpdir(), "snippet-"));
  try {
    const folder = join(cwd, "node_modules/touring-regions");
    await mkdir(folder, { recursive: true });
    const exports = {};
    for (const [i, [entry, source]] of Object.entries(ENTRIES).entries()) {
      exports[entry] = `./${i}.mjs`;
      await writeFile(
        join(folder, exports[entry]),
        `export * from "${new URL(`../../${source}`, import.meta.url)}";`,
      );
    }
    await writeFile(join(folder, "package.json"), JSON.stringify({ exports }));
    await writeFile(join(cwd, name), text);
    const options = { cwd, env: { ...process.env, no_proxy: "127.0.0.1", ...env }, maxBuffer: 2 ** 26 };
    return (await promisify(execFile)(command, [name], options)).stdout;
  } finally {
    await rm(cwd, { recursive: true });
  }
}

export function runShell(text, env = {}) {
  return run("sh", "copied.sh", text, env);
}

export function runModule(text, env = {}) {
  return run(process.execPath, "copied.mjs", text, env);
}
