/** A small file for each kind of fault that public files showed. The lengths are from a dense search with GeographicLib. */
import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { readProblem } from "../../shared/formats/index.ts";
import { lengthOf, refusal } from "./samples.ts";

const file = (name) => readFileSync(new URL(`faults/${name}`, import.meta.url));
const regionsOf = async (name) => (await readProblem(file(name))).problem.regions;

describe("a file that was once misread or refused", () => {
  it.each([
    ["quadrant-angle.tsk", 61201.2, 0.61],
    ["entry-start.tsk", 46851.1, 0.47],
    ["tsk-annulus.tsk", 50179, 0.5],
    ["ring.cup", 34989.69, 0.35],
    ["headed.cupx", 67741.11, 0.68],
    ["same-name-far-away.cup", 67741.11, 0.68],
    ["qr-goal-line-with-sector.txt", 63256.5, 0.63],
    ["start-is-first.xctsk", 67634.36, 0.68],
    ["point-list.xctsk", 69455.09, 0.69],
    ["declared.igc", 69455.09, 0.69],
    ["hemisphere-columns.csv", 14617.23, 0.15],
    ["disks.cetsp", 38, 0.001],
    ["no-kml-root.kml", 32724.3, 0.33],
    ["track.kml", 862.78, 0.05],
    ["empty-shape.kml", 32724.3, 0.33],
    ["kmz-txt-first.kmz", 22816.8, 0.23],
    ["drone-route.kmz", 1606.11, 0.05],
    ["sliver-crossing.geojson", 6549.58, 0.07],
    ["geojson-long-edge.geojson", 33364, 0.5],
    ["long-country.geojson", 790477.34, 7.9],
    ["shared-border.geojson", 877093.39, 10],
  ])("%s measures %d", async (name, length, tolerance) => {
    expect(Math.abs((await lengthOf(file(name))) - length)).toBeLessThanOrEqual(tolerance);
  });

  it.each([
    ["degrees-as-xy.csv", 'x and y look like degrees; give the space option "wgs84"'],
    ["empty-shape.kml", '"No fix"'],
    ["sliver-crossing.geojson", /"Mill ward".*longitude 11\.02, latitude 44\b/],
    ["same-name-far-away.cup", /"Birch".*the one on line 3 is taken/],
    ["shaping-points.gpx", "shaping points were left out"],
  ])("%s has its warning", async (name, warning) => {
    expect((await readProblem(file(name))).warnings.join()).toMatch(warning);
  });

  it("has the zones and places that it describes", async () => {
    const [start, sector, finish] = await regionsOf("quadrant-angle.tsk");
    expect([start.type, finish.type]).toEqual(["ball", "ball"]);
    expect((sector.to - sector.from + 360) % 360).toBeCloseTo(270, 9);
    expect((await regionsOf("qr-ring.txt"))[1]).toMatchObject({
      innerRadius: 35000,
      radius: 40000,
      from: 0,
      to: 360,
    });
    expect((await regionsOf("qr-goal-line-with-sector.txt"))[2].type).toBe("segment");
    expect((await regionsOf("hemisphere-columns.csv")).map(({ at }) => at.join())).toEqual([
      "-63.1,-31.2",
      "-63.2,-31.3",
    ]);
    expect(await regionsOf("drone-route.kmz")).toHaveLength(4);
  });

  it("starts the speed section on the circle of a launch that is also the start", async () => {
    expect((await readProblem(file("start-is-first.xctsk"))).speedSection).toBeCloseTo(62634.36, 1);
  });

  it("is read with the option that it was told to give", async () => {
    expect(await lengthOf(file("degrees-as-xy.csv"), { space: "wgs84" })).toBeCloseTo(32727.62, 1);
    expect((await refusal(file("japanese-name.xctsk"))).message).toMatch(/not UTF-8.*encoding option/);
    expect((await readProblem(file("japanese-name.xctsk"), { encoding: "shift_jis" })).startName).toBe(
      "表山",
    );
  });
});
