/** A Worker in a workerd process of its own, with that process's CPU time and memory. Linux only. */
import { on, once } from "node:events";
import { readFileSync } from "node:fs";
import { startWorker } from "../../support/worker.ts";

function children() {
  return readFileSync(`/proc/self/task/${process.pid}/children`, "utf8").split(" ").filter(Boolean);
}

/** What the isolate holds after a full collection: its heap and its array buffers. */
async function liveMb(inspectorUrl) {
  const socket = new WebSocket(inspectorUrl, { headers: { origin: "http://localhost" } });
  const signal = AbortSignal.timeout(60_000);
  await once(socket, "open", { signal });
  // A snapshot begins with a collection, which workerd does not offer alone.
  socket.send(JSON.stringify({ id: 1, method: "HeapProfiler.takeHeapSnapshot" }));
  socket.send(JSON.stringify({ id: 2, method: "Runtime.getHeapUsage" }));
  let usage: { usedSize: number; backingStorageSize: number };
  for await (const [{ data }] of on(socket, "message", { signal })) {
    const { id, result } = JSON.parse(data);
    usage = result;
    if (id === 2) break;
  }
  socket.close();
  return (usage.usedSize + usage.backingStorageSize) / 1e6;
}

export async function startGaugedWorker(settings) {
  const worker = await startWorker(settings);
  const pid = children().findLast((child) =>
    readFileSync(`/proc/${child}/comm`, "utf8").startsWith("workerd"),
  );
  const read = (file) => readFileSync(`/proc/${pid}/${file}`, "utf8");
  const megabytes = (field) => (Number(read("status").match(`${field}:\\s*(\\d+)`)[1]) * 1024) / 1e6;
  /** The time that the thread which runs JavaScript has spent on a core. */
  const cpuMs = () => Number(read("schedstat").split(" ")[0]) / 1e6;
  return {
    ...worker,
    cpuMs,
    async timed(path, body) {
      const began = cpuMs();
      const response = await fetch(worker.url + path, {
        method: "POST",
        body,
        signal: AbortSignal.timeout(600_000),
      });
      const text = await response.text();
      // The kernel adds to a thread's time when the thread leaves its core.
      await new Promise((resolve) => setTimeout(resolve, 5));
      return { status: response.status, text, cpuMs: cpuMs() - began };
    },
    // Pages of the program's own file are left out: they are shared, and no isolate is charged for them.
    residentMb: () => megabytes("VmRSS") - megabytes("RssFile"),
    liveMb: () => liveMb(worker.inspectorUrl),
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

/**
 * A local V8 has gigabytes to spare and lets garbage pile up. From here on a Worker collects early and has half of
 * its 128 MB for its heap, so a request that needs more than that ends the run.
 */
export function collectEarly() {
  process.env.MINIFLARE_WORKERD_V8_FLAGS ??= [
    "--max-old-space-size=64",
    "--max-semi-space-size=2",
    "--initial-old-space-size=8",
    "--heap-growing-percent=10",
  ].join(" ");
}
