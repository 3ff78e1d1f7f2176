/** Real competition tasks and drone missions, read from their files and checked against known answers. */
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { type Point, solve, verify } from "touring-regions/solver";
import { type ReadOptions, type ReadResult, readProblem } from "../../shared/formats/index.ts";
import { READINGS } from "./task-readings.ts";

interface Check {
  name: string;
  ok: boolean;
  detail: string;
}

interface Entry {
  file: string;
  qrFile?: string;
  metres: number | null;
  essPinnedMetres?: number;
}

const TOLERANCE = 0.05;

/** QR text rounds each coordinate to 1e-5 degrees. That moves a turnpoint by up to 0.8 m, and so each of its legs. */
const QR_DEGREES = 0.5e-5 + 1e-9;
const QR_METRES_PER_TURNPOINT = 1.6;

function expect(holds: boolean, fault: string): void {
  if (!holds) throw new Error(fault);
}

/** The length of a tour that is solved and valid. */
function lengthOf({ problem }: ReadResult): number {
  const tour = solve(problem);
  expect(tour.status === "solved", `${tour.status} with gap ${tour.gap}`);
  const { valid, violations } = verify(problem, tour);
  expect(valid, JSON.stringify(violations[0]));
  return tour.length;
}

function near(length: number, expected: number, tolerance: number): string {
  const detail = `${length.toFixed(3)} m, off by ${(length - expected).toFixed(3)} m`;
  expect(Math.abs(length - expected) <= tolerance, detail);
  return detail;
}

function turnpointsOf({ problem }: ReadResult): { at: Point; radius: number }[] {
  return [{ type: "point", at: problem.start as Point } as const, ...problem.regions].map((region) => {
    if (region.type === "point") return { at: region.at, radius: 0 };
    if (region.type === "sphere") return { at: region.center, radius: region.radius };
    throw new Error(`a race has no ${region.type}`);
  });
}

function checkTwin(qr: ReadResult, file: ReadResult, metres: number): string {
  const [ours, theirs] = [qr, file].map(turnpointsOf);
  expect(ours.length === theirs.length, `${ours.length} turnpoints, not ${theirs.length}`);
  for (const [i, { at, radius }] of ours.entries()) {
    const isSame =
      radius === theirs[i].radius && at.every((value, k) => Math.abs(value - theirs[i].at[k]) <= QR_DEGREES);
    expect(isSame, `turnpoint ${i} differs from the file's`);
  }
  return near(lengthOf(qr), metres, QR_METRES_PER_TURNPOINT * ours.length);
}

function checkReading(file: string, read: ReadResult): string {
  const reading = READINGS[file];
  if (!reading) return `${lengthOf(read).toFixed(3)} m, with no length to compare`;
  const { problem, warnings } = read;
  const types = problem.regions.map(({ type }) => type).join(" ");
  expect(types === reading.types, `the regions are ${types}`);
  expect(Boolean(problem.closed) === Boolean(reading.closed), `closed is ${problem.closed}`);
  expect(
    warnings.some((warning) => reading.warning.test(warning)),
    `no warning matches ${reading.warning}`,
  );
  return near(lengthOf(read), reading.metres, TOLERANCE);
}

export async function checkTasks(corpusDir: string): Promise<Check[]> {
  const folder = join(corpusDir, "tasks");
  const read = async (file: string, options?: ReadOptions): Promise<ReadResult> =>
    readProblem(await readFile(join(folder, file)), options);
  const checks: Check[] = [];
  const check = async (name: string, run: () => Promise<string>): Promise<void> => {
    try {
      checks.push({ name, ok: true, detail: await run() });
    } catch (error) {
      checks.push({ name, ok: false, detail: (error as Error).message });
    }
  };
  const entries: Entry[] = JSON.parse(await readFile(join(folder, "index.json"), "utf8"));
  for (const { file, qrFile, metres, essPinnedMetres } of entries) {
    if (metres === null) {
      await check(file, async () => checkReading(file, await read(file)));
      continue;
    }
    await check(file, async () => near(lengthOf(await read(file)), metres, TOLERANCE));
    if (typeof essPinnedMetres === "number") {
      await check(`${file}, 2024 rule`, async () =>
        near(lengthOf(await read(file, { ess: "pinned" })), essPinnedMetres, TOLERANCE),
      );
    }
    if (qrFile) await check(qrFile, async () => checkTwin(await read(qrFile), await read(file), metres));
  }
  return checks;
}
