import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { describeSaving, outputWarnings, readProblem, writeTour } from "../../../shared/formats/index.ts";
import { solve } from "../../../shared/solver/index.ts";
import { example, lengthOf, SAMPLES } from "../samples.ts";
import {
  action,
  at,
  go,
  itemsOf,
  landing,
  metresOf,
  outline,
  plan,
  RETURN,
  refused,
  solved,
  survey,
  TAKE_OFF,
  waypoint,
  wpl,
  written,
} from "./plans.ts";

const FREE = { order: "free" } as const;
const rowsOf = (text: string) =>
  text
    .trim()
    .split("\n")
    .slice(1)
    .map((row) => row.split("\t").map(Number));

describe("a mission that is written back", () => {
  const items = [
    TAKE_OFF,
    action(178, 1, 7, -1),
    { ...waypoint(100, 0), Altitude: 50, AltitudeMode: 1, autoContinue: false },
    survey(waypoint(200, 0), action(206, 25), waypoint(200, 90), action(206)),
    action(177, 3, 2),
    landing(at(300, 0), at(0, 0)),
  ];

  it("is the same plan if nothing can move", async () => {
    const file = plan(items, { cruiseSpeed: 11 });
    expect(JSON.parse(await written(file))).toEqual(JSON.parse(file));
  });

  it("is the same WPL file, also by way of a plan", async () => {
    const file = wpl([
      TAKE_OFF,
      action(177, 4, -1),
      RETURN,
      waypoint(100, 0),
      action(183, 9, 1500),
      go(21, 9, 9, 0),
      waypoint(7, 7),
    ]);
    const same = rowsOf(file).map((row, i) => row.with(1, Number(i === 0)));
    expect(rowsOf(await written(file, {}, "wpl"))).toEqual(same);
    expect(rowsOf(await written(await written(file), {}, "wpl"))).toEqual(same);
  });

  it("has the commands of its patterns as a WPL file", async () => {
    const pattern = landing(at(300, 0), at(0, 0), { useLoiterToAlt: true, stopTakingPhotos: true });
    const rows = rowsOf(await written(plan([...items.slice(0, -1), pattern]), {}, "wpl"));
    expect(rows.map((row) => row[3])).toEqual([
      16, 22, 178, 16, 16, 206, 16, 206, 177, 189, 206, 2001, 31, 21,
    ]);
    expect(rows[12].slice(2, 11)).toEqual([3, 31, 1, -75, 0, 1, ...at(300, 0), 40]);
    expect(await refused(plan([waypoint(9, 9), { complexItemType: "Spiral" }]), {}, "wpl")).toContain(
      '"Spiral"',
    );
  });

  it("numbers jumps by rows in a WPL file", async () => {
    const file = plan([{ ...waypoint(100, 0), doJumpId: 40 }, waypoint(200, 0), action(177, 40, 1)]);
    expect(rowsOf(await written(file, {}, "wpl"))[3].slice(3, 6)).toEqual([177, 1, 1]);
  });

  it("has spent the radius of a waypoint that is moved", async () => {
    const [, moved] = await itemsOf(plan([TAKE_OFF, go(16, 100, 0, 65, 4, 10), RETURN]));
    expect(metresOf(moved)).toEqual([expect.closeTo(90, 2), expect.closeTo(0, 0)]);
    expect([...moved.params.slice(0, 4), moved.params[6]]).toEqual([4, 0, 0, null, 65]);
  });

  it("returns if it is asked to, unless it has landed", async () => {
    expect(outline(await itemsOf(plan([waypoint(100, 0)]), { closed: true }))).toEqual(["16 at 100,0", 20]);
    expect(await refused(plan([go(21, 100, 0)]), { closed: true })).toContain("lands");
  });

  it("is refused once the problem is no longer that of the mission", async () => {
    const reading = await readProblem(plan([waypoint(100, 0), survey(waypoint(200, 0), waypoint(300, 0))]));
    const [a, b, c] = reading.problem.regions;
    const write = (regions) => () => {
      const problem = { ...reading.problem, regions };
      return writeTour({ ...reading, problem, tour: solve(problem) }, "plan");
    };
    expect(write([a, b])).toThrow("no longer");
    expect(write([a, a, c])).toThrow("no longer");
    expect(write([b, a, c])).toThrow("must keep its turn");
    expect(write([a, { ...b, at: [1, 0] }, c])).toThrow("cannot be moved");
  });

  it("says how much shorter it is, and what a WPL file cannot hold", async () => {
    const result = await solved(plan([waypoint(100, 0, 10), RETURN]));
    expect(describeSaving(result)).toBe("20.00 m (10%) shorter than the original 200.00 m");
    expect(describeSaving(await solved(SAMPLES.csv))).toBeUndefined();
    expect([outputWarnings(result, "plan"), outputWarnings(result, "wpl")]).toEqual([
      [],
      [expect.stringContaining("rally")],
    ]);
  });
});

describe("a mission in a free order", () => {
  const [a, b, c] = [100, 200, 300].map((x) => waypoint(x, 0));
  const photo = action(2000, 0, 0, 1);

  it("takes each waypoint's commands along, and is a free problem up to its landing", async () => {
    const file = plan([
      TAKE_OFF,
      action(178, 1, 5),
      c,
      photo,
      a,
      action(183),
      action(112),
      b,
      go(21, 400, 0, 0),
    ]);
    expect((await solved(file, FREE)).tour).toMatchObject({
      order: [1, 2, 0],
      length: expect.closeTo(400, 3),
    });
    const items = await itemsOf(file, FREE);
    expect(outline(items)).toEqual([
      "22 at 0,0",
      178,
      "16 at 100,0",
      183,
      112,
      "16 at 200,0",
      "16 at 300,0",
      2000,
      "21 at 400,0",
    ]);
    expect(items.map(({ doJumpId }) => doJumpId)).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 9]);
  });

  it("keeps the take-off, a survey and the landing pattern, and orders what lies between them", async () => {
    const lines = survey(waypoint(500, 0), action(206, 9), waypoint(400, 0));
    const file = plan([
      go(22, 50, 0),
      c,
      a,
      photo,
      b,
      lines,
      waypoint(700, 0),
      waypoint(600, 0),
      landing(at(900, 0), at(800, 0)),
    ]);
    const result = await solved(file, FREE);
    expect(result).toMatchObject({
      tour: { length: expect.closeTo(1200, 3) },
      mission: { orderProven: true },
    });
    const items = await itemsOf(file, FREE);
    expect(outline(items)).toEqual([
      "22 at 50,0",
      "16 at 100,0",
      2000,
      "16 at 200,0",
      "16 at 300,0",
      "survey",
      "16 at 600,0",
      "16 at 700,0",
      "fwLandingPattern",
    ]);
    expect(items[5]).toEqual(JSON.parse(file).mission.items[5]);
  });

  it("orders the waypoints within a video, which still stops at the last", async () => {
    const items = await itemsOf(plan([action(2500), c, b, a, waypoint(400, 0), action(2501), RETURN]), FREE);
    expect(outline(items)).toEqual([
      2500,
      "16 at 100,0",
      "16 at 200,0",
      "16 at 300,0",
      "16 at 400,0",
      2501,
      20,
    ]);
  });

  it.each([
    ["camera", [c, action(206, 20), a, b, action(206, 0)]],
    ["video", [c, action(2500), a, b, action(2501)]],
    ["VTOL transition", [c, a, action(3000, 3), b]],
    ["arc", [c, go(36, 100, 0, 50, 90), b]],
    ["landing sequence", [action(189), c, a, b, go(21, 0, 0)]],
  ])("stays as it is because of a %s", async (reason, items) => {
    const file = plan(items);
    expect((await readProblem(file, FREE)).warnings.join()).toMatch(
      new RegExp(`stays as it is, because of .*${reason}`),
    );
    expect(await itemsOf(file, FREE)).toEqual(JSON.parse(file).mission.items);
  });

  it.each([
    ["the jump at item 4", [c, a, b, action(177, 1, 2)]],
    ["the jump at item 5", [c, action(600, 1), a, b, action(601, 1, 2)]],
    ['"Spiral"', [c, a, { complexItemType: "Spiral" }, b]],
    ["item 2", [c, { ...a, frame: 1 }, b]],
  ])("is refused for %s, also if the order is freed after reading", async (name, items) => {
    expect(await refused(plan(items), FREE)).toContain(name);
    const reading = await readProblem(plan(items));
    const problem = { ...reading.problem, ...FREE };
    expect(() => writeTour({ ...reading, problem, tour: solve(problem) }, "plan")).toThrow(name);
  });

  it("keeps every item with its waypoint, and reads back to the tour's length", async () => {
    const metres = fc.integer({ min: 1, max: 900 });
    const stop = fc.record({ x: metres, y: metres, radius: fc.nat(60), kind: fc.nat(5) });
    const property = fc.asyncProperty(
      fc.array(stop, { minLength: 1, maxLength: 7 }),
      fc.boolean(),
      async (stops, returns) => {
        const items = stops.flatMap(({ x, y, radius, kind }, i) => [
          kind === 0
            ? survey(waypoint(x, y, 0, i + 1), waypoint(y, x))
            : kind === 1
              ? go(19, x, y, i + 1)
              : waypoint(x, y, radius, i + 1),
          action(183, i + 1),
        ]);
        const file = plan([TAKE_OFF, ...items, ...(returns ? [RETURN] : [])]);
        const result = await solved(file, FREE);
        const text = writeTour(result, "plan");
        const flown = JSON.parse(text).mission.items.slice(1, 1 + items.length);
        for (let k = 0; k < flown.length; k += 2) {
          const place = flown[k].TransectStyleComplexItem?.Items[0] ?? flown[k];
          const i = place.params[6] - 1;
          expect(flown[k + 1].params[0]).toBe(i + 1);
          const [x, y] = metresOf(place);
          expect(Math.hypot(x - stops[i].x, y - stops[i].y)).toBeLessThan(stops[i].radius + 1e-3);
          if (stops[i].kind === 0) expect(k).toBe(2 * i);
        }
        expect(new Set(flown.map(({ command, params }) => command === 183 && params[0])).size).toBe(
          stops.length + 1,
        );
        expect(result.tour.length).toBeLessThan((result.originalLength as number) + 1e-6);
        for (const back of [text, writeTour(result, "wpl")])
          expect((await readProblem(back)).originalLength).toBeCloseTo(result.tour.length, 5);
      },
    );
    await fc.assert(property, { seed: 15, numRuns: 40 });
  });
});

describe("a mission from a table or a map", () => {
  const table = "name,lat,lon\nMast,0,1\nBarn,0,1.01\n";

  it("is refused without an altitude, or off the earth", async () => {
    for (const format of ["plan", "wpl"])
      expect(await refused(table, {}, format)).toMatch(/^altitude: .*"Mast"/);
    expect(await refused(SAMPLES.gpx.replace("<name>Café", "<ele>312</ele><name>Café"))).toMatch(/^altitude/);
    for (const format of ["plan", "wpl", "kml"])
      expect(await refused(SAMPLES.csv, { altitude: 9 }, format)).toContain("not on the earth");
  });

  it("takes off, flies at the option's altitude and returns", async () => {
    expect(rowsOf(await written(table, { altitude: "100ft", closed: true }, "wpl"))).toEqual([
      [0, 1, 0, 16, 0, 0, 0, 0, 0, 1, 0, 1],
      [1, 0, 3, 22, 0, 0, 0, 0, 0, 1, 30.48, 1],
      [2, 0, 3, 16, 0, 0, 0, 0, 0, 1, 30.48, 1],
      [3, 0, 3, 16, 0, 0, 0, 0, 0, 1.01, 30.48, 1],
      [4, 0, 2, 20, 0, 0, 0, 0, 0, 0, 0, 1],
    ]);
  });

  it("takes the file's altitudes first, each in its frame", async () => {
    const heights = async (file) =>
      (await itemsOf(file, { altitude: 80 })).slice(1).map(({ frame, params }) => [frame, params[6]]);
    expect(await heights("lat,lon,alt\n0,1,35\n0,2,\n")).toEqual([
      [3, 35],
      [3, 80],
    ]);
    const summits = JSON.stringify([1, 2].map((lon) => ({ type: "Point", coordinates: [lon, 0, 900] })));
    expect(await heights(summits)).toEqual([
      [3, 80],
      [3, 80],
    ]);
    expect((await itemsOf(summits))[1]).toMatchObject({ frame: 0, params: [0, 0, 0, null, 0, 1, 900] });
    expect(await heights(SAMPLES.litchi)).toEqual([
      [3, 30.48],
      [10, 45.72],
    ]);
  });

  it("reads back to the tour's length", async () => {
    const result = await solved(example("fields.geojson"), { altitude: 40, ...FREE });
    for (const format of ["plan", "wpl", "kml"] as const)
      expect(await lengthOf(writeTour(result, format))).toBeCloseTo(result.tour.length, 2);
  });
});

describe("KML", () => {
  it("has a mission's line at its altitudes, and names as text", async () => {
    expect(await written(plan([TAKE_OFF, waypoint(0, 100, 0, 70)]), {}, "kml")).toMatch(
      /absolute<\/altitudeMode><coordinates>\S+ 1\.0+,0\.000904\d+,470</,
    );
    const text = await written('name,lat,lon\n"<b>&\x01",0,1\nB,0,2\n', {}, "kml");
    expect(text).toContain("<name>&lt;b&gt;&amp;");
    expect(text).toContain("clampToGround");
  });
});
