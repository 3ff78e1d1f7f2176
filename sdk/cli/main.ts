#!/usr/bin/env node
import { createReadStream } from "node:fs";
import { getSystemErrorMap } from "node:util";
import { CommanderError } from "commander";
import { errorAt } from "../../shared/error.ts";
import { LIMITS, runJob } from "./job.ts";
import { EXIT, failure, type Outcome } from "./outcome.ts";
import { createProgram, type Invocation } from "./program.ts";
import { runOnThread } from "./thread.ts";

function explain(error: NodeJS.ErrnoException): string {
  return getSystemErrorMap().get(error.errno ?? 0)?.[1] ?? error.message;
}

/** It stops one chunk past the limit, so that an endless stream is refused like any large file. */
async function readBytes(path: string): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of path === "-" ? process.stdin : createReadStream(path)) {
      chunks.push(chunk);
      size += chunk.length;
      if (size > LIMITS.bytes) break;
    }
  } catch (error) {
    throw errorAt("invalid_file", path, `cannot be read: ${explain(error as Error)}`);
  }
  return Buffer.concat(chunks);
}

function finish({ exitCode, result, messages }: Outcome): void {
  process.exitCode = exitCode;
  for (const line of messages) process.stderr.write(`${line}\n`);
  if (result) process.stdout.write(result);
}

async function run({ paths, quiet, ...rest }: Invocation): Promise<void> {
  const [file, tourFile] = await Promise.all(paths.map(readBytes));
  const job = { ...rest, file, tourFile };
  const showsProgress = process.stderr.isTTY && process.env.TERM !== "dumb" && !quiet;
  // A thread takes time to start, so a job that cannot be a search for an order goes without.
  const { order = file.includes('"free"') ? "free" : "given" } = job.options;
  const maySearch = job.command === "solve" && !job.service && order === "free";
  const outcome = await (showsProgress || maySearch
    ? runOnThread(job, showsProgress ? process.stderr : undefined, maySearch)
    : runJob(job, () => true));
  finish(quiet && outcome.result ? { ...outcome, messages: [] } : outcome);
}

// A reader that has seen enough, such as `head`, closes the pipe. That is no failure.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE")
    finish({
      exitCode: EXIT.badInput,
      result: "",
      messages: [`error: the output cannot be written: ${explain(error)}`],
    });
});
process.stderr.on("error", () => {});

try {
  await createProgram(run).parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? EXIT.ok : EXIT.usage;
  else finish(failure(error));
}
