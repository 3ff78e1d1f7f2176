/**
 * npm run bench -- [corpusDir] [--only text]
 *
 * Runs each benchmark whose "suite/name" holds the text. Each suite has a thread of its own, so what the JIT
 * learnt in one does not change another. A wrong answer fails the run; a missed target is only shown.
 */
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { isMainThread, parentPort, Worker, workerData } from "node:worker_threads";
import { type Benchmark, figure, type Row } from "./harness.ts";

const SUITES = new URL("suites/", import.meta.url);

interface Job {
  suite: string;
  corpusDir: string | undefined;
  only: string;
}

type Outcome = "met" | "missed" | "failed";

function report(line: string, outcome?: Outcome): void {
  parentPort?.postMessage({ line, outcome });
}

function reportRow({ name, value, unit, atLeast, atMost, note = "" }: Row): void {
  const target =
    atLeast !== undefined ? `≥ ${figure(atLeast)}` : atMost !== undefined ? `≤ ${figure(atMost)}` : "";
  const met = value >= (atLeast ?? -Infinity) && value <= (atMost ?? Infinity);
  const verdict = target && `${target} ${met ? "met" : "MISSED"}`;
  const line = `  ${name.padEnd(44)} ${figure(value).padStart(8)} ${unit.padEnd(3)} ${verdict.padEnd(15)} ${note}`;
  report(line.trimEnd(), target ? (met ? "met" : "missed") : undefined);
}

async function runSuite({ suite, corpusDir, only }: Job): Promise<void> {
  const { benchmarks }: { benchmarks: Benchmark[] } = await import(new URL(`${suite}.ts`, SUITES).href);
  for (const benchmark of benchmarks) {
    const title = `${suite}/${benchmark.name}`;
    if (!title.includes(only)) continue;
    report(`\n${title}`);
    if (benchmark.needsCorpus && corpusDir === undefined) {
      report("  skipped: give a corpus folder");
      continue;
    }
    try {
      for await (const row of benchmark.run(corpusDir ?? "")) reportRow(row);
    } catch (error) {
      report(`  FAILED: ${error}`, "failed");
    }
  }
}

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({
    options: { only: { type: "string" } },
    allowPositionals: true,
  });
  const counts = { met: 0, missed: 0, failed: 0 };
  let lines = 0;
  console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0]?.model}`);
  for (const file of readdirSync(SUITES).sort()) {
    const job: Job = { suite: file.replace(/\.ts$/, ""), corpusDir: positionals[0], only: values.only ?? "" };
    const thread = new Worker(new URL(import.meta.url), { workerData: job });
    thread.on("message", ({ line, outcome }: { line: string; outcome?: Outcome }) => {
      console.log(line);
      lines++;
      if (outcome) counts[outcome]++;
    });
    await once(thread, "exit").catch((error) => {
      console.log(`\n${job.suite}\n  FAILED: ${error}`);
      counts.failed++;
    });
  }
  if (lines === 0) console.log(`No benchmark has "${values.only}" in its name.`);
  console.log(`\n${counts.met} targets met, ${counts.missed} missed, ${counts.failed} benchmarks failed`);
  if (counts.failed > 0 || lines === 0) process.exitCode = 1;
}

await (isMainThread ? main() : runSuite(workerData));
