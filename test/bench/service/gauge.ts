/** A Worker in a workerd process of its own, with that process's CPU time and memory. Linux only. */
import { readFileSync } from "node:fs";
import { startWorker } from "../../support/worker.ts";

function children() {
  return readFileSync(`/proc/self/task/${process.pid}/children`, "utf8").split(" ").filter(Boolean);
}

/** A local V8 has gigabytes to spare and lets garbage pile up. This keeps the process near what is live. */
export function collectGarbageEagerly() {
  process.env.MINIFLARE_WORKERD_V8_FLAGS ??=
    "--max-semi-space-size=2 --initial-old-space-size=8 --heap-growing-percent=10";
}

export async function startGaugedWorker(settings) {
  const worker = await startWorker(settings);
  const pid = children().findLast((child) =>
    readFileSync(`/proc/${child}/comm`, "utf8").startsWith("workerd"),
  );
  const read = (file) => readFileSync(`/proc/${pid}/${file}`, "utf8");
  const megabytes = (field) => (Number(read("status").match(`${field}:\\s*(\\d+)`)[1]) * 1024) / 1e6;
  return {
    ...worker,
    /** The time that the thread which runs JavaScript has spent on a core. */
    cpuMs: () => Number(read("schedstat").split(" ")[0]) / 1e6,
    // Pages of the program's own file are left out: they are shared, and no isolate is charged for them.
    residentMb: () => megabytes("VmRSS") - megabytes("RssFile"),
    peakMb: () => megabytes("VmHWM") - megabytes("RssFile"),
  };
}

export function printRow(widths, cells) {
  console.log(
    cells
      .map((cell, i) => (i === 0 ? String(cell).padEnd(widths[0]) : String(cell).padStart(widths[i])))
      .join(""),
  );
}
