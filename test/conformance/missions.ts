/** Real drone missions: each is read and solved, and each MAVLink one is written back and compared with its file. */
import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { type ReadOptions, readProblem, type SolvedProblem, writeTour } from "../../shared/formats/index.ts";
import { solve, verify } from "../../shared/solver/index.ts";

type Row = (number | null)[];

const TOLERANCE = 0.01;
const WAYPOINT = 16;

function expect(holds: boolean, fault: string): void {
  if (!holds) throw new Error(fault);
}

async function solved(file: Uint8Array | string, options?: ReadOptions): Promise<SolvedProblem> {
  const reading = await readProblem(file, options);
  const tour = solve(reading.problem);
  expect(tour.status === "solved" && tour.length > 0, `${tour.status} at ${tour.length} m`);
  expect(verify(reading.problem, tour).valid, "the tour is not valid");
  return { ...reading, tour };
}

/** Each item as its command, frame and parameters, and each pattern whole, by a parser of this file's own. */
function itemsIn(text: string): (Row | object)[] {
  if (text.startsWith("QGC")) {
    const rows = text.split("\n").filter((line) => /^\d/.test(line));
    return rows.map((row) => row.split("\t").map(Number)).map((row) => [row[3], row[2], ...row.slice(4)]);
  }
  const json = JSON.parse(text);
  return (json.mission ?? json).items.map((item) => {
    const { command, frame, param1, param2, param3, param4, coordinate = [], autoContinue } = item;
    const params = item.params ?? [param1, param2, param3, param4];
    return command === undefined ? item : [command, frame, ...params, ...coordinate, autoContinue];
  });
}

/** A waypoint with a radius of its own moves within that, and spends it. */
function isSame(before: Row | object, after: Row | object): boolean {
  if (isDeepStrictEqual(before, after)) return true;
  if (!Array.isArray(before) || !Array.isArray(after) || before[0] !== WAYPOINT || !before[3]) return false;
  const moved =
    111_000 *
    Math.hypot(after[6] - before[6], (after[7] - before[7]) * Math.cos((before[6] * Math.PI) / 180));
  return (
    moved < 1.01 * before[3] &&
    isDeepStrictEqual(before.with(3, 0).with(6, after[6]).with(7, after[7]), after)
  );
}

async function checkMission(file: Buffer): Promise<string> {
  const result = await solved(file);
  if (!result.mission) return `${result.tour.length.toFixed(2)} m`;
  const text = file.toString();
  const before = itemsIn(text);
  const after = itemsIn(writeTour(result, text.startsWith("QGC") ? "wpl" : "plan"));
  expect(before.length > 0 && before.length === after.length, `${after.length} items, not ${before.length}`);
  for (const [i, item] of before.entries())
    expect(isSame(item, after[i]), `item ${i} became ${JSON.stringify(after[i])}`);

  const shorter = await solved(file, { radius: "8m" });
  for (const format of ["plan", "wpl"] as const) {
    const { length } = (await solved(writeTour(shorter, format))).tour;
    expect(
      Math.abs(length - shorter.tour.length) <= TOLERANCE,
      `as ${format} it reads back to ${length} m, not ${shorter.tour.length} m`,
    );
  }
  return `${before.length} items, ${result.tour.length.toFixed(2)} m`;
}

export async function checkMissions(
  corpusDir: string,
): Promise<{ name: string; ok: boolean; detail: string }[]> {
  const folder = join(corpusDir, "missions");
  const checks = (await readdir(folder)).map(async (name) => {
    try {
      return { name, ok: true, detail: await checkMission(await readFile(join(folder, name))) };
    } catch (error) {
      return { name, ok: false, detail: (error as Error).message };
    }
  });
  return Promise.all(checks);
}
