import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { run, TERMINAL } from "./run.ts";

/** Disks scattered by two irrational steps, too many for their order to be proven. */
const SCATTERED = `x,y,radius\n${Array.from({ length: 300 }, (_, i) => `${((i * i * Math.SQRT2) % 1) * 100},${((i * Math.E) % 1) * 100},0.5`).join("\n")}`;

describe("--order free", () => {
  it("lists the stops as they are visited", async () => {
    const input = "name,x,y,role\nHome,0,0,start\nFar,9,0,\nNear,2,0,\n";
    const { code, out } = await run(["solve", "-", "--order", "free", "--seed", "3"], { input });
    expect([code, out]).toEqual([
      0,
      expect.stringMatching(
        /\n1 +2 +Near .* 2\.0+\n2 +1 +Far .* 7\.0+ +9\.0+\n[\s\S]*solved, .* over all orders/,
      ),
    ]);
  });

  it("succeeds with the best order found, unless a gap was asked for", async () => {
    const args = ["solve", "-", "--order", "free", "--max-work", "2e7"];
    const [plain, strict] = await Promise.all(
      [args, [...args, "--epsilon", "1e-6"]].map((flags) => run(flags, { input: SCATTERED })),
    );
    expect(plain).toMatchObject({ code: 0, out: expect.stringContaining("best order found") });
    expect(strict).toMatchObject({ code: 3, out: plain.out, err: expect.stringContaining("not proven") });
  });

  it("shows the best length so far, and writes that tour on Ctrl-C", async () => {
    const interrupt = (child) => {
      const watch = (chunk) =>
        String(chunk).includes("best so far") && child.stderr.off("data", watch) && child.kill("SIGINT");
      child.stderr.on("data", watch);
    };
    const { code, out } = await run(
      ["solve", "-", "--order", "free", "--max-work", "1e14", "--output", "json"],
      {
        input: SCATTERED,
        node: ["--import", TERMINAL],
        onStart: interrupt,
      },
    );
    expect(code).toBe(0);
    expect(new Set(JSON.parse(out).order).size).toBe(300);
  });
});

describe("a plan with a geofence", () => {
  const FILE = "examples/wind-farm.plan";
  const CLEARANCE = 5;
  const original = JSON.parse(readFileSync(FILE, "utf8"));
  const [homeLat, homeLon] = original.mission.plannedHomePosition;

  /** Metres east and north of home by the radii of curvature of WGS84, good to 0.02% over this farm. */
  function local([lat, lon]: number[]) {
    const radians = Math.PI / 180;
    const w = 1 - 0.00669438 * Math.sin((homeLat + 0.004) * radians) ** 2;
    const east = (6378137 / Math.sqrt(w)) * Math.cos((homeLat + 0.004) * radians);
    return [
      (lon - homeLon) * radians * east,
      ((lat - homeLat) * radians * 6378137 * (1 - 0.00669438)) / w ** 1.5,
    ];
  }
  const apart = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
  const placeOf = ({ params }) => local(params.slice(4));

  /** How far inside a zone a point is; outside it is negative. The farm's polygons are boxes. */
  function depthIn({ circle, polygon }, [x, y]) {
    if (circle) return circle.radius - apart(local(circle.center), [x, y]);
    const [[west, south], , [east, north]] = polygon.map(local);
    const [dx, dy] = [Math.max(west - x, x - east), Math.max(south - y, y - north)];
    return dx > 0 && dy > 0 ? -Math.hypot(dx, dy) : -Math.max(dx, dy);
  }

  it("is written shorter, with every target reached, every action on its waypoint and no leg in a zone", async () => {
    const flags = ["--order", "free", "--avoid-fences", "--clearance", `${CLEARANCE}m`, "--output", "plan"];
    const { code, out, err } = await run(["solve", FILE, ...flags]);
    expect([code, err]).toEqual([
      0,
      expect.stringMatching(/note: The mission is .* shorter than the original/),
    ]);
    const plan = JSON.parse(out);
    const { items } = plan.mission;
    expect({ ...plan, mission: { ...plan.mission, items: [] } }).toEqual({
      ...original,
      mission: { ...original.mission, items: [] },
    });

    const bare = ({ doJumpId: _, ...item }) => item;
    const given = original.mission.items;
    expect([items[0], items[1], items.at(-1)].map(bare)).toEqual(
      [given[0], given[1], given.at(-1)].map(bare),
    );
    const targets = given.filter(({ command }) => command === 16);
    for (const target of targets) {
      const k = items.findIndex(
        (item) =>
          item.command === 16 &&
          item.params[0] > 0 &&
          apart(placeOf(item), placeOf(target)) < 1.001 * target.params[1],
      );
      expect([items[k].params[0], items[k].params[1], items[k].params[6]]).toEqual([
        target.params[0],
        0,
        target.params[6],
      ]);
      expect(bare(items[k + 1])).toEqual(bare(given[given.indexOf(target) + 1]));
    }
    expect(items.filter(({ command }) => command !== 16)).toHaveLength(given.length - targets.length);

    const waypoints = items.filter(({ command }) => command === 16);
    expect(waypoints.length).toBeGreaterThan(targets.length);
    for (const { params } of waypoints) expect(Math.abs(params[6] - 65)).toBeLessThanOrEqual(5);
    const lineOf = (stops) => [[0, 0], ...stops.map(placeOf), [0, 0]];
    const line = lineOf(waypoints);
    const samples = line
      .slice(1)
      .flatMap((to, i) =>
        Array.from({ length: 1001 }, (_, s) =>
          to.map((value, k) => value + ((line[i][k] - value) * s) / 1000),
        ),
      );
    for (const zone of [...plan.geoFence.circles, ...plan.geoFence.polygons]) {
      const margin = samples.reduce(
        (least, point) => Math.min(least, (zone.inclusion ? 1 : -1) * depthIn(zone, point)),
        Infinity,
      );
      expect(margin).toBeGreaterThan(CLEARANCE - 0.1);
    }
    const lengthOf = (points) => points.slice(1).reduce((sum, point, i) => sum + apart(points[i], point), 0);
    expect(lengthOf(line)).toBeLessThan(0.7 * lengthOf(lineOf(targets)));
  });

  it("is not written without --avoid-fences, nor if the clearance shuts a place off", async () => {
    const refusals = [
      ["--order", "free"],
      ["--avoid-fences", "--clearance", "200m"],
    ].map((flags) => run(["solve", FILE, "--output", "plan", ...flags]));
    expect(await Promise.all(refusals)).toMatchObject([
      { code: 1, out: "", err: expect.stringMatching(/breaks its geofence.*--avoid-fences/) },
      { code: 1, out: "", err: expect.stringContaining("[unreachable]") },
    ]);
  });
});

it("asks for an altitude for a table, and takes it from --altitude", async () => {
  const args = ["solve", "-", "--output", "wpl"];
  const input = "lat,lon\n1,1\n1,2\n";
  expect(await run(args, { input })).toMatchObject({
    code: 1,
    out: "",
    err: expect.stringContaining("--altitude"),
  });
  expect(await run([...args, "--altitude", "35m"], { input })).toMatchObject({
    code: 0,
    out: expect.stringMatching(/\t1\t2\t35\t1\n$/),
  });
});
