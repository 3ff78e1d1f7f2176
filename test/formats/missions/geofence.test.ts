import { describe, expect, it } from "vitest";
import { outputWarnings, readProblem, writeTour } from "../../../shared/formats/index.ts";
import { solve } from "../../../shared/solver/index.ts";
import { lengthOf } from "../samples.ts";
import {
  action,
  at,
  box,
  circle,
  go,
  itemsOf,
  landing,
  outline,
  plan,
  RETURN,
  refused,
  solved,
  survey,
  TAKE_OFF,
  waypoint,
  written,
} from "./plans.ts";

const AVOID = { avoidFences: true };

/** It blocks the x axis, and the way round to the north is the shorter. */
const WALL = box(false, 300, -900, 700, 400);
const ROUND_WALL = ["16 at 300,400", "16 at 700,400"];

describe("a geofence", () => {
  it("is left out of the problem without the option, which a warning names", async () => {
    const { problem, warnings } = await readProblem(plan([waypoint(1000, 0)], { zones: [WALL] }));
    expect([problem.obstacles, warnings.join()]).toEqual([undefined, expect.stringContaining("avoidFences")]);
  });

  it("adds turns on the slope between the waypoints, after the commands of the first", async () => {
    const file = plan([TAKE_OFF, action(178), waypoint(1000, 0, 0, 170), action(2000, 0, 0, 1), RETURN], {
      zones: [WALL],
    });
    expect(await lengthOf(file, AVOID)).toBeCloseTo(2 * 1400, 1);
    const items = await itemsOf(file, AVOID);
    expect(outline(items)).toEqual([
      "22 at 0,0",
      178,
      ...ROUND_WALL,
      "16 at 1000,0",
      2000,
      ...ROUND_WALL.toReversed(),
      20,
    ]);
    expect([2, 3, 6, 7].map((k) => items[k].params[6])).toEqual(
      [80, 120, 170, 170].map((metres) => expect.closeTo(metres, 1)),
    );
    expect(JSON.parse(await written(file, AVOID)).geoFence).toEqual(JSON.parse(file).geoFence);
  });

  it("does not descend on the way to a landing, and turns before a landing pattern", async () => {
    for (const last of [go(21, 1000, 0, 0), landing(at(1000, 0), at(1200, 0))]) {
      const items = await itemsOf(plan([go(22, 0, 0, 40), last], { zones: [WALL] }), AVOID);
      expect(outline(items).slice(1, 3)).toEqual(ROUND_WALL);
      expect([items.length, items[1].params[6], items[2].params[6]]).toEqual([4, 40, 40]);
    }
  });

  it("leads a jump to the turns before its target, and a loop past them", async () => {
    const items = await itemsOf(
      plan([TAKE_OFF, action(177, 4, -1), RETURN, waypoint(1000, 0), waypoint(1100, 0), action(177, 4, 3)], {
        zones: [WALL],
      }),
      AVOID,
    );
    expect(outline(items)).toEqual([
      "22 at 0,0",
      177,
      20,
      ...ROUND_WALL,
      "16 at 1000,0",
      "16 at 1100,0",
      177,
    ]);
    expect([items[1].params[0], items[7].params[0]]).toEqual([4, 6]);
  });

  it("rounds a circle in few turns, at a cost of centimetres", async () => {
    const result = await solved(
      plan([TAKE_OFF, waypoint(1000, 0)], { zones: [circle(false, 500, 0, 100)] }),
      AVOID,
    );
    const text = writeTour(result, "plan");
    const tangentsAndArc = 2 * Math.sqrt(500 ** 2 - 100 ** 2) + 200 * Math.asin(100 / 500);
    expect((await readProblem(text)).originalLength).toBeCloseTo(tangentsAndArc + 0.025, 1);
    expect(result.tour.path?.length).toBeGreaterThan(12);
    expect(JSON.parse(text).mission.items.length).toBeLessThan(9);
  });

  it("keeps within every inclusion zone at once", async () => {
    const notched = {
      inclusion: true,
      polygon: [
        at(-50, -50),
        at(300, -50),
        at(300, 400),
        at(700, 400),
        at(700, -50),
        at(1050, -50),
        at(1050, 600),
        at(-50, 600),
      ],
    };
    const file = plan([TAKE_OFF, waypoint(1000, 0)], {
      zones: [circle(true, 500, 0, 900), notched, circle(true, 400, 0, 900)],
    });
    expect(outline(await itemsOf(file, AVOID)).slice(1, 3)).toEqual(ROUND_WALL);
    expect(await refused(file)).toContain("breaks its geofence");
  });

  it("is not entered to reach a waypoint", async () => {
    const error = await solved(plan([waypoint(500, 0)], { zones: [WALL] }), AVOID).catch((thrown) => thrown);
    expect(error).toMatchObject({
      code: "unreachable",
      message: expect.stringContaining("obstacles[0]"),
    });
  });

  it.each([
    ["the leg from home to Waypoint 1", [waypoint(1000, 0)], WALL],
    ["the leg from Waypoint 1 to Waypoint 2", [waypoint(100, 0), waypoint(300, 0)], circle(true, 0, 0, 250)],
    ["the return from Waypoint 3", [waypoint(0, 500), waypoint(1000, 500), waypoint(1000, 0), RETURN], WALL],
    [
      "the leg from Waypoint 4 to Waypoint 1",
      [waypoint(9, 0), waypoint(0, 500), waypoint(1000, 500), waypoint(1000, 0), action(177, 1, 1)],
      WALL,
    ],
    ["the circle of Loiter 1", [go(18, 250, 0, 50, 2, 0, 80)], WALL],
    ["to Arc 1", [go(36, 0, 800, 50, -180)], WALL],
  ])("is never written with %s across it", async (name, items, zone) => {
    for (const format of ["plan", "wpl", "kml"])
      expect(await refused(plan(items, { zones: [zone] }), {}, format)).toContain(
        `${name} breaks its geofence at geoFence.${zone === WALL ? "polygons" : "circles"}[0]`,
      );
  });

  it("lets an arc that bulges the other way be written", async () => {
    expect(await itemsOf(plan([go(36, 0, 800, 50, 180)], { zones: [WALL] }))).toHaveLength(1);
  });

  it("is refused if a moved waypoint cuts a corner that the original kept clear of", async () => {
    const file = plan([waypoint(0, 420, 100), waypoint(1000, 420, 100)], { zones: [WALL] });
    expect(await refused(file)).toContain("--avoid-fences");
    expect(await itemsOf(file, AVOID)).toHaveLength(3);
  });

  it.each([
    ['"survey"', [survey(waypoint(9, 0), waypoint(1000, 0))]],
    ["take-off 1", [go(22, 1000, 0)]],
    ['"fwLandingPattern"', [landing(at(1000, 0), at(0, 0))]],
  ])("adds no turn within %s", async (name, items) => {
    expect(await refused(plan([...items], { zones: [WALL] }), AVOID)).toContain(name);
  });

  it("is made of the zones of a map", async () => {
    const problem = {
      space: "wgs84" as const,
      start: at(0, 0).reverse(),
      regions: [{ type: "point" as const, at: at(1000, 0).reverse() }],
      obstacles: [{ type: "polygon" as const, vertices: WALL.polygon.map((corner) => corner.toReversed()) }],
    };
    const result = { problem, tour: solve(problem), altitude: 25 };
    const { mission, geoFence } = JSON.parse(writeTour(result, "plan"));
    expect(outline(mission.items)).toEqual(["22 at 0,0", ...ROUND_WALL, "16 at 1000,0"]);
    expect(geoFence.polygons).toMatchObject([WALL]);
    expect(outputWarnings(result, "wpl")).toEqual([expect.stringContaining("geofence")]);
    expect(await lengthOf(writeTour(result, "kml"))).toBeCloseTo(1400, 1);
  });
});
