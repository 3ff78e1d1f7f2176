import { describe, expect, it } from "vitest";
import { readProblem } from "../../shared/formats/index.ts";
import { contentOf, DEGREE, lengthOf, PACKED_QR, polyline, refusal, SAMPLES } from "./samples.ts";

/** Turnpoints as [metres east, metres north, radius, type], about the point where the equator meets Greenwich. */
function race(turnpoints, rest = {}) {
  const north = DEGREE * (1 - 1 / 298.257223563) ** 2;
  return JSON.stringify({
    taskType: "CLASSIC",
    version: 1,
    turnpoints: turnpoints.map(([x, y, radius, type], i) => ({
      type,
      radius,
      waypoint: { name: `T${i}`, lon: x / DEGREE, lat: y / north },
    })),
    ...rest,
  });
}

const OUT_AND_BACK = [
  [0, 0, 400, "TAKEOFF"],
  [0, 0, 3000, "SSS"],
  [20000, 0, 1000],
  [5000, 0, 2000, "ESS"],
  [5000, 0, 400],
];

describe("a race", () => {
  it("runs from the centre of launch to the edge of goal", async () => {
    expect(await lengthOf(race(OUT_AND_BACK))).toBeCloseTo(19000 + 13600, 2);
    expect(await readProblem(race(OUT_AND_BACK))).toMatchObject({ startName: "T0", warnings: [] });
  });

  it("ends at the centre of a goal line", async () => {
    expect(await lengthOf(race(OUT_AND_BACK, { goal: { type: "LINE" } }))).toBeCloseTo(19000 + 14000, 2);
  });

  it("must touch a circle that it starts inside", async () => {
    expect(
      await lengthOf(
        race([
          [0, 0, 400],
          [1000, 0, 9000],
          [0, 0, 500],
        ]),
      ),
    ).toBeCloseTo(8000 + 7500, 2);
  });

  it("is measured on the FAI sphere if the file says so", async () => {
    const file = race(
      [
        [0, 0, 0],
        [DEGREE, 0, 1000],
      ],
      { earthModel: "FAI_SPHERE" },
    );
    expect(await lengthOf(file)).toBeCloseTo((6371000 * Math.PI) / 180 - 1000, 2);
  });

  it("has a speed section from the start to its end", async () => {
    expect((await readProblem(race(OUT_AND_BACK))).speedSection).toBeCloseTo(16000 + 12000, 2);
  });

  it("starts the speed section at the first crossing where the path runs through the start", async () => {
    const file = race([
      [0, 0, 400],
      [10000, 3000, 5000, "SSS"],
      [30000, 0, 1000, "ESS"],
    ]);
    expect((await readProblem(file)).speedSection).toBeCloseTo(29000 - 6000, 1);
  });

  it("has no speed section unless one is marked, and says that the ess option is then idle", async () => {
    const read = await readProblem(
      race([
        [0, 0, 0],
        [9000, 0, 400],
      ]),
      { ess: "pinned" },
    );
    expect(read).toMatchObject({ warnings: [expect.stringContaining("no speed section")] });
    expect(read).not.toHaveProperty("speedSection");
  });

  it("goes on from the nearest point of the ESS under the 2024 rule", async () => {
    const file = race([
      [0, 0, 400],
      [6000, 0, 3000, "ESS"],
      [3000, 4000, 100],
    ]);
    expect(await lengthOf(file, { ess: "pinned" })).toBeCloseTo(3000 + 3900, 1);
    let least = Number.POSITIVE_INFINITY;
    for (let angle = 0; angle < Math.PI; angle += 1e-4) {
      const [x, y] = [6000 + 3000 * Math.cos(angle), 3000 * Math.sin(angle)];
      least = Math.min(least, Math.hypot(x, y) + Math.hypot(x - 3000, y - 4000) - 100);
    }
    expect(await lengthOf(file)).toBeCloseTo(least, 1);
  });

  it("cuts its solve short at the limit on work, and says so", async () => {
    const read = await readProblem(SAMPLES.xctsk, { limits: { work: 500 } });
    expect(read.problem.maxWork).toBeUndefined();
    expect(read.warnings).toEqual([expect.stringContaining("not proven")]);
  });

  it.each([
    [{ earthModel: "FLAT" }, "earthModel"],
    [{ goal: { type: "GATE" } }, "goal.type"],
    [{ turnpoints: [] }, "turnpoints"],
    [{ turnpoints: [{ waypoint: { lat: 1, lon: 2 } }] }, "turnpoints[0].radius"],
    [{ turnpoints: [{ radius: 1, waypoint: { lat: null, lon: 2 } }] }, "turnpoints[0].waypoint"],
  ])("with %j is refused by its path", async (fault, path) => {
    expect((await refusal(race(OUT_AND_BACK, fault))).path).toBe(path);
  });
});

describe("QR text", () => {
  const qr = (t, rest = {}) => `XCTSK:${JSON.stringify({ t, ...rest })}`;

  it("decodes the example in Google's description of polylines", async () => {
    expect((await readProblem(qr([{ z: "~ps|U_p~iF??" }]))).problem.start).toEqual([-120.2, 38.5]);
  });

  it("is the same task packed or not", async () => {
    expect(await contentOf(PACKED_QR)).toEqual(await contentOf(SAMPLES["xctsk-qr"]));
  });

  it("carries the sphere, the goal line and the speed section", async () => {
    const text = qr(
      [
        { z: polyline(0, 0, 9, 400) },
        { z: polyline(0, 0, 9, 2000), t: 2 },
        { z: polyline(-1e5, 0, 9, 100), t: 3 },
      ],
      { e: 1, g: { t: 1 } },
    );
    expect(await lengthOf(text)).toBeCloseTo((6371000 * Math.PI) / 180, 2);
    expect((await readProblem(text)).speedSection).toBeCloseTo((6371000 * Math.PI) / 180 - 2000, 2);
  });

  it("gives a route of waypoints the radius option", async () => {
    const text = qr([{ z: polyline(0, 0, 9) }, { z: polyline(1e5, 0, 9) }], { T: "W", V: 2 });
    expect(await lengthOf(text)).toBeCloseTo(DEGREE, 2);
    expect(await lengthOf(text, { radius: "2.5km" })).toBeCloseTo(DEGREE - 2500, 2);
  });

  it("reads Naviter's sectors and lines as a sailplane task", async () => {
    const text = qr([
      { z: polyline(0, 0, 9, 5000), o: { l: 1, a12: 90 } },
      { z: polyline(1e5, 0, 9, 9000), o: { a1: 45, r2: 3000, a12: 90 } },
    ]);
    expect((await readProblem(text)).problem.regions).toMatchObject([
      { type: "segment" },
      { type: "sector", radius: 9000, innerRadius: 3000, from: 225, to: 315 },
    ]);
  });
});
