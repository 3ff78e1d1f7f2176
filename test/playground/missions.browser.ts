import { readFileSync } from "node:fs";
import geographiclib from "geographiclib-geodesic";
import { expect, test } from "vitest";
import { settled } from "./stage.ts";
import { copied, download, drop, eventually, lengthOn, prepare } from "./visit.ts";

const visit = prepare();

/** In degrees along the equator. */
const METRES_PER_DEGREE = geographiclib.Geodesic.WGS84.Inverse(0, 0, 0, 1).s12;
const item = (command, ...params) => ({ type: "SimpleItem", command, frame: 3, params, autoContinue: true });
const waypoint = (thousandths, altitude) => item(16, 0, 0, 0, null, 0, 10 + thousandths / 1000, altitude);
const photo = { ...item(2000, 0, 0, 1, 0, 0, 0, 0), frame: 2 };

/** Out to 3, back to 1, on to 2 with a photograph, and down at 4: 8 thousandths of a degree that could be 4. */
function planWith(geoFence = undefined) {
  const items = [
    item(22, 0, 0, 0, null, 0, 10, 30),
    waypoint(3, 33),
    waypoint(1, 31),
    waypoint(2, 32),
    photo,
    item(21, 0, 0, 0, null, 0, 10.004, 0),
  ].map((each, i) => ({ ...each, doJumpId: i + 1 }));
  const mission = { version: 2, firmwareType: 12, cruiseSpeed: 7, plannedHomePosition: [0, 10, 5], items };
  return JSON.stringify({ fileType: "Plan", groundStation: "QGroundControl", version: 1, mission, geoFence });
}

async function planFrom(page) {
  await page.click("#share");
  const { name, text } = await download(page, "QGroundControl plan");
  await page.keyboard.press("Escape");
  expect(name).toBe("tour.plan");
  return JSON.parse(text);
}

async function refusalOn(page) {
  await page.click("#share");
  await page.getByRole("button", { name: "QGroundControl plan" }).click();
  return page.locator("#download-error:visible").textContent();
}

test("a mission is put in its best order and written back whole, from a link too", async () => {
  const { page } = await visit();
  await drop(page, "zigzag.plan", planWith());
  expect(await lengthOn(page)).toBeCloseTo(0.008 * METRES_PER_DEGREE, 1);
  await page.getByRole("radio", { name: "Best order" }).click();
  await eventually(() => lengthOn(page)).toBeCloseTo(0.004 * METRES_PER_DEGREE, 1);
  expect(await page.textContent("#saving")).toMatch(/^445\.28 m \(50%\) shorter/);

  const other = await visit(await copied(page, "Link"));
  for (const each of [page, other.page]) {
    const { mission } = await planFrom(each);
    expect(mission.cruiseSpeed).toBe(7);
    expect(mission.items.map(({ command, params }) => `${command} at ${params[6]}`)).toEqual([
      "22 at 30",
      "16 at 31",
      "16 at 32",
      "2000 at 0",
      "16 at 33",
      "21 at 0",
    ]);
  }
  await page.getByRole("radio", { name: "Order as listed" }).click();
  await eventually(() => lengthOn(page)).toBeCloseTo(0.008 * METRES_PER_DEGREE, 1);
});

test("a mission that has lost a place is written only as a new one, and only when that is asked for", async () => {
  const { page } = await visit();
  await drop(page, "zigzag.plan", planWith());
  await settled(page);
  await page.click("#stop-0");
  await page.click("#remove");
  await settled(page);
  expect(await refusalOn(page)).toMatch(/no longer those of the mission/);
  await page.uncheck("#keep-mission");
  await page.fill("#altitude", "45");
  const { mission } = JSON.parse((await download(page, "QGroundControl plan")).text);
  expect(mission.items.map(({ command }) => command)).not.toContain(2000);
});

test("a geofence is offered; a mission that would break it is not written, and one that keeps to it is", async () => {
  const { page } = await visit();
  const circle = { center: [0, 10.0035], radius: 30 };
  await drop(
    page,
    "fenced.plan",
    planWith({ version: 2, polygons: [], circles: [{ circle, inclusion: false, version: 1 }] }),
  );
  const straight = await lengthOn(page);
  expect(await refusalOn(page)).toMatch(/breaks its geofence.*“Keep to it”/);
  await page.keyboard.press("Escape");

  await page.getByRole("button", { name: "Keep to it" }).click();
  expect(await lengthOn(page)).toBeGreaterThan(straight + 5);
  await page.getByRole("radio", { name: "Best order" }).click();
  await eventually(() => lengthOn(page)).toBeLessThan(straight - 400);
  expect(await page.isVisible("#geofence-offer")).toBe(false);

  const { mission, geoFence } = await planFrom(page);
  expect(geoFence.circles[0].circle).toEqual(circle);
  const places = mission.items
    .filter(({ command }) => command !== 2000)
    .map(({ params }) => [params[4] * 110_574, (params[5] - circle.center[1]) * METRES_PER_DEGREE]);
  expect(places.length).toBeGreaterThan(5);
  for (const [k, from] of places.slice(0, -1).entries()) {
    for (let share = 0; share < 1; share += 0.02) {
      const at = from.map((value, axis) => value + share * (places[k + 1][axis] - value));
      expect(Math.hypot(...at)).toBeGreaterThan(29.99);
    }
  }
});

test("a map becomes a mission once it is given an altitude", async () => {
  const { page } = await visit();
  await drop(page, "fields.geojson", readFileSync(new URL("../../examples/fields.geojson", import.meta.url)));
  await settled(page);
  expect(await refusalOn(page)).toBe("Give the altitude to fly at.");
  await page.keyboard.type("45");
  const { name, text } = await download(page, "WPL waypoints");
  const [heading, _home, ...rows] = text.trim().split(/\r?\n/);
  expect([name, heading]).toEqual(["tour.waypoints", "QGC WPL 110"]);
  const waypoints = rows.map((row) => row.split("\t").map(Number)).filter((row) => row[3] === 16);
  expect(new Set(waypoints.map((row) => row[10]))).toEqual(new Set([45]));
  expect(await download(page, "KML")).toEqual({ name: "tour.kml", text: expect.stringContaining("<kml") });
});
