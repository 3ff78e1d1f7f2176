import { expect, test } from "vitest";
import { settled } from "./stage.ts";
import {
  drag,
  lengthOn,
  load,
  near,
  PATH_COLOR,
  pixelAt,
  prepare,
  rowsOn,
  shareOf,
  sketchOn,
} from "./visit.ts";

const visit = prepare();

/** Straight along the x axis through a point. */
const LINE = { start: [0, 0], end: [100, 0], regions: [{ type: "point", at: [80, 0] }] };

const wall = (top) => ({ type: "box", min: [40, -30], max: [50, top] });
const overWall = (top) => Math.hypot(40, top) + 10 + Math.hypot(30, top) + 20;

/** Two tangents and an arc, from 0 to 80 round a disk at 40. */
const roundDisk = (radius) => 2 * Math.sqrt(40 ** 2 - radius ** 2) + 2 * radius * Math.asin(radius / 40) + 20;

test("the path goes round an obstacle, and follows it during a drag", async () => {
  const { page } = await visit();
  const at = await load(page, { ...LINE, obstacles: [wall(10)] });
  expect(await lengthOn(page)).toBeCloseTo(overWall(10), 3);
  expect([await pixelAt(page, at([8, 2])), Number((await rowsOn(page))[1][2])]).toEqual([
    PATH_COLOR,
    expect.closeTo(overWall(10) - 20, 3),
  ]);
  await page.mouse.move(...at([45, -15]));
  await page.mouse.down();
  await page.mouse.move(...at([45, -10]), { steps: 4 });
  expect(await lengthOn(page)).toBeCloseTo(overWall(15), 1);
  await page.mouse.up();
  await page.selectOption("#role", "region");
  expect((await sketchOn(page)).problem).toEqual({
    ...LINE,
    regions: [...LINE.regions, { type: "box", min: [40, -25], max: [50, 15] }],
  });
});

test("an obstacle and a fence are drawn, given a clearance and deleted", async () => {
  const { page } = await visit();
  const at = await load(page, LINE);
  expect(await page.isVisible("#clearance")).toBe(false);
  await page.getByRole("button", { name: "Obstacle" }).click();
  await drag(page, at([40, 0]), at([50, 0]));
  expect(await lengthOn(page)).toBeCloseTo(roundDisk(10), 1);
  await page.fill("#clearance", "-2");
  await page.keyboard.press("Enter");
  expect(await page.textContent("#clearance-error")).toMatch(/0 or more/);
  await page.fill("#clearance", "2");
  await page.keyboard.press("Enter");
  expect(await lengthOn(page)).toBeCloseTo(roundDisk(12), 1);

  await page.getByRole("button", { name: "Fence" }).click();
  const corners = [
    [-4, 20],
    [104, 20],
    [104, -8],
    [-4, -8],
  ];
  for (const corner of [...corners, corners[0]]) await page.mouse.click(...at(corner));
  await settled(page);
  expect(await pixelAt(page, at([40, 12]))).toEqual(PATH_COLOR);
  const { problem } = await sketchOn(page);
  expect(problem).toMatchObject({ clearance: 2, fence: { vertices: corners.map((corner) => near(corner)) } });
  expect((await rowsOn(page)).slice(-2).map(([, name]) => name)).toEqual(["Obstacle 1", "Fence"]);

  await page.click("#stop-obstacle-0");
  await page.click("#remove");
  expect(await lengthOn(page)).toBeCloseTo(100, 3);
});

test("a region that cannot be reached is explained, and shown with what is in the way", async () => {
  const { page } = await visit();
  const at = await load(page, { ...LINE, obstacles: [wall(10)] });
  await drag(page, at([80, 0]), at([45, 0]));
  await settled(page);
  expect(await page.textContent("#proof")).toBe("No allowed path reaches everything");
  expect(await page.textContent("#problem-error")).toMatch(/region 1 is inside obstacle 1/i);
  expect(await page.textContent("#callout")).toMatch(/inside obstacle 1/);
  expect(await page.$$eval("#stops .faulty", (rows) => rows.map(({ id }) => id))).toEqual([
    "stop-0",
    "stop-obstacle-0",
  ]);
  expect(await shareOf(page, "path")).toBe(0);
  await page.click("#undo");
  expect(await lengthOn(page)).toBeCloseTo(overWall(10), 3);
});
