import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { readProblem } from "../../../shared/formats/index.ts";
import { DEGREE, lengthOf, refusal, SAMPLES } from "../samples.ts";
import { action, at, go, landing, plan, RETURN, survey, TAKE_OFF, waypoint, wpl } from "./plans.ts";

const file = (name: string) => readFileSync(new URL(`files/${name}`, import.meta.url));
const warningsOf = async (text, options?) => (await readProblem(text, options)).warnings.join("\n");

describe("files that were once misread", () => {
  // Sums of GeographicLib's geodesics.
  it.each([
    ["stale-takeoff.plan", 862.78, 2],
    ["landing-pattern.plan", 1996.37, 4],
    ["jump-over-return.waypoints", 1392.86, 2],
    ["wpl-arc.waypoints", 5689.2, 2],
    ["drone-route.kmz", 1606.11, 4],
  ])("%s is %d m", async (name, metres, places) => {
    expect(await lengthOf(file(name))).toBeCloseTo(metres, 1);
    expect((await readProblem(file(name))).problem.regions).toHaveLength(places);
  });

  it("structure-scan.plan goes round its polygon", async () => {
    const { regions } = (await readProblem(file("structure-scan.plan"))).problem;
    for (const [lon, lat] of [
      [11.004, 44.002],
      [11.006, 43.998],
      [11.002, 43.994],
    ])
      expect(regions).toContainEqual(
        expect.objectContaining({ at: [expect.closeTo(lon, 9), expect.closeTo(lat, 9)] }),
      );
  });
});

describe("the flight of a mission", () => {
  const stale = [go(22, -500, 0), waypoint(100, 0)];

  it.each([
    ["PX4", plan(stale, { vehicleType: 2 }), 1100],
    ["an ArduPilot plane", plan(stale, { firmwareType: 3, vehicleType: 1 }), 1100],
    ["an ArduPilot hexacopter", plan(stale, { firmwareType: 3, vehicleType: 13 }), 100],
    ["a WPL file's copter", wpl(stale), 100],
    ["a WPL file's plane", wpl([go(22, -500, 0, 50, 15), stale[1]]), 1100],
  ])("treats the take-off's position as %s does", async (_, text, metres) => {
    expect(await lengthOf(text)).toBeCloseTo(metres, 3);
  });

  it.each([17, 18, 19, 21, 31, 34, 35, 36, 81, 82, 84, 85, 94, 192, 252, 30001, 31000, 31004])(
    "goes to command %i",
    async (command) => {
      expect(await lengthOf(plan([waypoint(100, 0), go(command, 400, 0)]))).toBeCloseTo(400, 3);
    },
  );

  it.each([179, 189, 195, 201, 4501, 5100, 31005])("does not go to command %i", async (command) => {
    expect(await lengthOf(plan([waypoint(100, 0), go(command, 400, 0)]))).toBeCloseTo(100, 3);
  });

  it.each([
    ["forwards", [action(177, 3, 1), waypoint(-900, 0), waypoint(100, 0)], 100],
    ["to a tag", [action(601, 7, -1), waypoint(-900, 0), action(600, 7), waypoint(100, 0)], 100],
    ["with no repeats", [action(177, 3, 0), waypoint(-900, 0), waypoint(100, 0)], 1900],
    [
      "back to what was skipped",
      [action(177, 4, -1), waypoint(300, 0), RETURN, waypoint(100, 0), action(177, 2, -1)],
      600,
    ],
    ["in a loop, once", [waypoint(100, 0), waypoint(200, 0), action(177, 1, 5), waypoint(300, 0)], 300],
    ["to itself", [waypoint(100, 0), action(177, 2, -1)], 100],
  ])("follows a jump %s", async (_, items, metres) => {
    for (const text of [plan(items), wpl(items)]) expect(await lengthOf(text)).toBeCloseTo(metres, 3);
  });

  it("goes on from a landing only as the vehicle would", async () => {
    const first = [waypoint(100, 0), go(21, 200, 0, 0)];
    expect(await lengthOf(wpl([...first, waypoint(300, 0)]))).toBeCloseTo(200, 3);
    expect(await lengthOf(wpl([...first, go(22, 200, 0), waypoint(300, 0)]))).toBeCloseTo(300, 3);
    expect(await lengthOf(plan([...first, waypoint(300, 0)]))).toBeCloseTo(300, 3);
    const choices = [landing(at(100, 0), at(200, 0)), landing(at(900, 0), at(800, 0))];
    expect(await lengthOf(plan(choices))).toBeCloseTo(200, 3);
  });

  it("has no home row in version 120", async () => {
    const { problem } = await readProblem(wpl([waypoint(0, 0, 5), waypoint(100, 0)], 120));
    expect([problem.start, problem.regions.length]).toEqual([undefined, 2]);
  });

  it("flies each layer of a structure scan at its distance, whichever way the polygon winds", async () => {
    const square = [at(100, 0), at(100, 100), at(200, 100), at(200, 0)];
    for (const polygon of [square, square.toReversed()]) {
      const scan = {
        complexItemType: "StructureScan",
        polygon,
        Layers: 2,
        CameraCalc: { DistanceToSurface: 10 },
      };
      const { problem } = await readProblem(plan([scan]));
      expect(problem.regions[0]).toMatchObject({
        at: at(90, -10)
          .reverse()
          .map((value) => expect.closeTo(value, 7)),
      });
      expect(await lengthOf(plan([scan]))).toBeCloseTo(Math.hypot(90, 10) + 2 * 480, 2);
      expect((await refusal(plan([{ ...scan, Layers: 1e9 }]))).code).toBe("limit_exceeded");
    }
  });

  it("gives no radius to a survey, a landing sequence, a plane's approach or a place to land at", async () => {
    const types = async (items, rest?) =>
      (await readProblem(plan(items, rest), { radius: 5 })).problem.regions.map(({ type }) => type).join(" ");
    const [a, b, c] = [waypoint(100, 0), waypoint(200, 0), waypoint(300, 0)];
    expect(await types([a, survey(b, c)])).toBe("ball point point");
    expect(await types([a, action(189), b, c, go(21, 0, 0)])).toBe("ball point point point");
    expect(await types([a, b, go(21, 0, 0)], { vehicleType: 1 })).toBe("ball point point");
    expect(await types([a, b, action(21)])).toBe("ball point");
  });

  it.each([
    ["no items", []],
    ["only a take-off and a return", [TAKE_OFF, RETURN]],
    ["a landing where it took off", [TAKE_OFF, go(21, 0, 0)]],
    ["only a pattern without waypoints", [{ complexItemType: "survey" }, RETURN]],
    ["only places in a local frame", [{ ...waypoint(5, 5), frame: 1 }]],
  ])("is refused with %s", async (_, items) => {
    expect((await refusal(plan(items))).message).toContain("no place to visit");
  });

  it("lets no field of a WPL file slide into an empty one", async () => {
    expect((await refusal("QGC WPL 110\n1\t0\t3\t16\t0\t0\t0\t0\t\t11\t50\t1")).message).toMatch(
      /line 2.*empty/,
    );
  });

  it("names the line of a place that is not on the earth", async () => {
    expect(
      (await refusal(wpl([TAKE_OFF, { ...TAKE_OFF, command: 16, params: [0, 0, 0, 0, 95, 1, 9] }]))).path,
    ).toBe("line 4");
  });
});

describe("the older .mission", () => {
  const old = (id, { command, frame, params }) => ({
    id,
    type: "missionItem",
    command,
    frame,
    coordinate: params.slice(4),
    param1: 0,
    param2: params[1],
    param3: 0,
    param4: 0,
  });

  it("is read in both versions", async () => {
    const first = {
      version: "1.0",
      MAV_AUTOPILOT: 12,
      complexItems: [],
      plannedHomePosition: old(0, waypoint(0, 0)),
      items: [old(1, waypoint(100, 0, 10))],
    };
    for (const mission of [first, JSON.parse(plan([waypoint(100, 0, 10)])).mission])
      expect(await lengthOf(JSON.stringify(mission))).toBeCloseTo(90, 3);
    expect(
      await warningsOf(JSON.stringify({ ...first, complexItems: [{ id: 2, type: "survey" }] })),
    ).toContain('Left out the "survey"');
  });
});

describe("DJI WPML", () => {
  const { wpml } = SAMPLES;
  const folder = /<Folder>[\s\S]*<\/Folder>/.exec(wpml)?.[0] as string;

  it("is in the order of its indices, with its heights", async () => {
    expect(await readProblem(wpml)).toMatchObject({
      format: "wpml",
      problem: { regions: [{ at: [1, 0] }, { at: [1.01, 0] }] },
      altitudes: [
        { metres: 30, above: "home" },
        { metres: 45.5, above: "home" },
      ],
      originalLength: expect.closeTo(DEGREE / 100, 6),
    });
  });

  it("takes no height above the ellipsoid for an altitude", async () => {
    const { altitudes, warnings } = await readProblem(wpml.replace("relativeToStartPoint", "WGS84"));
    expect([altitudes, warnings[0]]).toEqual([undefined, expect.stringContaining("ellipsoid")]);
  });

  it("has a task for each route, and may return to its first waypoint", async () => {
    const config =
      "<wpml:missionConfig><wpml:finishAction>gotoFirstWaypoint</wpml:finishAction></wpml:missionConfig>";
    const two = wpml.replace(folder, config + folder + folder.replace("1.01", "1.02"));
    expect(await warningsOf(two)).toContain("first of 2");
    expect(await lengthOf(two, { task: 2 })).toBeCloseTo(DEGREE / 25, 3);
  });

  it("asks for the waylines of a template that has only an area", async () => {
    expect((await refusal(wpml.replaceAll("Point>", "Polygon>"))).message).toContain("waylines.wpml");
  });
});

describe("Litchi CSV", () => {
  it("has its columns in any order, and thousands as its positions' decimal mark allows", async () => {
    const text = 'curvesize(m),altitude(m),longitude,latitude\n0,"1,200",7.25,46.5\n0,30,7.5,46.5';
    expect((await readProblem(text)).altitudes).toMatchObject([{ metres: 1200 }, { metres: 30 }]);
  });

  it("has altitudes in its own unit and mode, also with semicolons", async () => {
    for (const text of [SAMPLES.litchi, SAMPLES.litchi.replaceAll(",", ";").replace("1.01", "1,01")]) {
      expect(await readProblem(text)).toMatchObject({
        format: "litchi",
        problem: { regions: [{ at: [1, 0] }, { at: [1.01, 0] }] },
        altitudes: [
          { metres: 30.48, above: "home" },
          { metres: 45.72, above: "ground" },
        ],
        warnings: expect.arrayContaining([expect.stringContaining("1 action.")]),
      });
    }
  });
});
