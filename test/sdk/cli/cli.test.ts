import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { startWorker } from "../../support/worker.ts";
import { folder, run, TERMINAL } from "./run.ts";

/** The 3-4-5 triangle, out to a disk of radius 1 and back. */
const TABLE = "name,x,y,radius\nHome,0,0,0\nFar,3,4,1\nHome,0,0,0\n";
const FILE = join(folder, "trip.csv");
writeFileSync(FILE, TABLE);

describe("touring-regions solve", () => {
  it("prints a table of legs with the total and the gap", async () => {
    const { code, out, err } = await run(["solve", FILE, "--epsilon", "1e-9"]);
    expect([code, err]).toEqual([0, ""]);
    expect(out).toMatch(/\n2 +Far +2\.400000 +3\.200000 +4\.000000 +4\.000000\n/);
    expect(out).toMatch(/Total +8\.000000\n.*\nStatus +solved, gap/);
  });

  it("reads standard input, takes the reader's flags, and keeps warnings off standard output", async () => {
    const { code, out, err } = await run(["solve", "-", "--radius", "1m", "--closed", "--output", "json"], {
      input: "x,y,note\n0,0,a\n3,4,b\n",
    });
    expect([code, err]).toEqual([0, 'warning: Columns not used: "note".\n']);
    expect(JSON.parse(out).length).toBeCloseTo(6, 4);
  });

  it("lets no name send commands to the terminal", async () => {
    expect((await run(["solve", "-"], { input: "name,x,y\n\x1b[2J,0,0\nB,1,1" })).out).toContain("\uFFFD[2J");
  });

  it.each([
    [1, ["solve", "missing.csv"], /missing.csv: cannot be read: no such file/],
    [1, ["solve", "-"], /empty \[unknown_format\]/],
    [2, ["solve", FILE, "--radius", "far"], /--radius: give a length/],
    [2, ["solve", FILE, "--output", "pdf"], /table, json/],
    [3, ["solve", "examples/race.xctsk", "--max-work", "100"], /not proven within epsilon/],
  ])("exits with %i for %j", async (code, args, message) => {
    expect(await run(args)).toMatchObject({ code, err: expect.stringMatching(message) });
  });

  it("ends quietly when its reader closes the pipe", async () => {
    const result = await run(["solve", FILE], { onStart: (child) => child.stdout.destroy() });
    expect(result).toMatchObject({ code: 0, err: "" });
  });

  it("shows progress on a terminal, clears it, and gives the same result", async () => {
    const { code, out, err } = await run(["solve", FILE], { node: ["--import", TERMINAL] });
    expect([code, out]).toEqual([0, (await run(["solve", FILE])).out]);
    expect(err).toMatch(/\| \w+.*, \d+\.\d s/);
    expect(err.endsWith("\r\x1b[K")).toBe(true);
  });

  it("has help that lists the exit codes", async () => {
    expect(await run(["solve", "--help"])).toMatchObject({
      code: 0,
      out: expect.stringMatching(/--radius[\s\S]*Exit codes/),
    });
  });
});

describe("touring-regions verify", () => {
  it("accepts what solve wrote, and recomputes its bound", async () => {
    const { out: input } = await run(["solve", FILE, "--certificate", "--output", "json"]);
    const { code, out } = await run(["verify", FILE, "-", "--output", "json"], { input });
    expect([code, JSON.parse(out)]).toMatchObject([0, { valid: true, lowerBound: expect.closeTo(8, 4) }]);
  });

  it("exits with 4 and names a point outside its region", async () => {
    const input = JSON.stringify({
      problem: { regions: [{ type: "point", at: [0, 0] }] },
      tour: { points: [[3, 4]] },
    });
    expect(await run(["verify", "-"], { input })).toMatchObject({
      code: 4,
      out: expect.stringMatching(/not valid[\s\S]*points\[0\]/),
    });
  });

  it("says whether a bound is proven, or only not refuted", async () => {
    const boundOf = async (...flags) => {
      const { out: input } = await run(["solve", ...flags, "--output", "json"]);
      return /Claimed bound +(.*)/.exec((await run(["verify", flags[0], "-"], { input })).out)?.[1];
    };
    expect(await boundOf(FILE, "--certificate")).toBe("proven");
    expect(await boundOf("examples/race.xctsk")).toContain("only not refuted");
  });

  it("asks for the tour if it has none", async () => {
    expect(await run(["verify", FILE])).toMatchObject({
      code: 1,
      err: expect.stringContaining("second file"),
    });
  });
});

describe("--url", () => {
  let worker: Awaited<ReturnType<typeof startWorker>>;
  beforeAll(async () => {
    worker = await startWorker({ vars: { API_KEYS: "sesame" } });
  });
  afterAll(() => worker.stop());

  it("gives what a local run gives, with the key from the environment", async () => {
    const args = ["solve", "examples/race.xctsk", "--ess", "pinned"];
    const remote = await run([...args, "--url", worker.url], { env: { TOURING_REGIONS_API_KEY: "sesame" } });
    expect(remote).toMatchObject({ code: 0, out: expect.stringContaining("Speed section") });
    expect(remote).toEqual(await run(args));
  });

  it("writes a mission from the tour that it gets", async () => {
    const args = ["solve", "examples/inspection.plan", "--output", "wpl"];
    const remote = await run([...args, "--url", worker.url, "--api-key", "sesame"]);
    expect(remote).toMatchObject({ code: 0, out: expect.stringMatching(/^QGC WPL 110\n(.*\n){9}$/) });
  });

  it("verifies there too", async () => {
    const input = JSON.stringify({
      points: [
        [0, 0],
        [3, 4],
        [0, 0],
      ],
    });
    expect(
      await run(["verify", FILE, "-", "--url", worker.url, "--api-key", "sesame"], { input }),
    ).toMatchObject({ code: 0, out: expect.stringMatching(/Length +10\n/) });
  });

  it("exits with 5 and says how to give a key that is missing", async () => {
    expect(await run(["solve", FILE, "--url", worker.url])).toMatchObject({
      code: 5,
      err: expect.stringContaining("--api-key"),
    });
  });
});
