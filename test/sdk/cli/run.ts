import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";
import { ROOT } from "../../support/worker.ts";

export const folder = mkdtempSync(join(tmpdir(), "touring-cli-"));
afterAll(() => rmSync(folder, { recursive: true }));

/** Makes standard error pass for a terminal, and the clock run fast so that any job is a long one. */
export const TERMINAL = `data:text/javascript,process.stderr.isTTY = true; const now = performance.now.bind(performance); performance.now = () => 1e3 * now(); const every = setInterval; globalThis.setInterval = (tick) => every(tick, 1);`;

export async function run(args, { input = "", env = {}, node = [], onStart = (_child) => {} } = {}) {
  const child = spawn(process.execPath, ["--no-warnings", ...node, "sdk/cli/main.ts", ...args], {
    cwd: ROOT,
    env: { ...process.env, TERM: "xterm", NODE_COMPILE_CACHE: join(folder, "cache"), ...env },
  });
  const result = { out: "", err: "" };
  child.stdout.on("data", (chunk) => {
    result.out += chunk;
  });
  child.stderr.on("data", (chunk) => {
    result.err += chunk;
  });
  child.stdin.on("error", () => {}).end(input);
  onStart(child);
  const [code] = await once(child, "close");
  return { ...result, code };
}
