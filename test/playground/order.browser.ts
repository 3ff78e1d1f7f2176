import { expect, test } from "vitest";
import { settled } from "./stage.ts";
import { copied, drag, drop, eventually, lengthOn, load, prepare, rowsOn, sketchOn } from "./visit.ts";

const visit = prepare();

/** Listed as 30, 10, 20 along a line that runs from 0 to 40: a path of 80 that could be 40. */
const ZIGZAG = {
  start: [0, 0],
  end: [40, 0],
  regions: [30, 10, 20].map((x) => ({ type: "point", name: `At ${x}`, at: [x, 0] })),
};

/** Too many to prove, with work for far longer than any test. */
const ENDLESS = {
  order: "free",
  closed: true,
  maxWork: 1e14,
  regions: Array.from({ length: 600 }, (_, i) => ({
    type: "ball",
    center: [100 * Math.sin(i * i), 60 * Math.sin(3 * i * i + i)].map((value) => Number(value.toFixed(2))),
    radius: 1,
  })),
};

const stopsOn = async (page) =>
  (await rowsOn(page)).slice(1, -1).map(([number, name, leg]) => `${number}: ${name}, ${Math.round(leg)}`);
const shownOn = async (page) => Number.parseFloat(await page.textContent("#length"));

test("the switch chooses the order; the stops and their numbers follow it, and it can be kept", async () => {
  const { page } = await visit();
  const at = await load(page, ZIGZAG);
  expect(await lengthOn(page)).toBeCloseTo(80, 3);
  expect(await page.textContent("#proof")).toMatch(/^Proven .* for this order$/);

  await page.getByRole("radio", { name: "Best order" }).check();
  expect(await lengthOn(page)).toBeCloseTo(40, 3);
  expect(await page.textContent("#proof")).toMatch(/^Proven .* in any order$/);
  expect(await stopsOn(page)).toEqual(["1: At 10, 10", "2: At 20, 10", "3: At 30, 10"]);
  const other = await visit(await copied(page, "Link"));
  expect(await other.page.getByRole("radio", { name: "Best order" }).isChecked()).toBe(true);
  expect(await sketchOn(other.page)).toEqual({ problem: { ...ZIGZAG, order: "free" } });

  await drag(page, at([30, 0]), at([5, 0]));
  await settled(page);
  expect(await page.textContent("#inspected")).toBe("1 · Point");
  expect(await page.isVisible("#earlier")).toBe(false);
  await page.click("#undo");
  await settled(page);

  await page.getByRole("button", { name: "Keep this order" }).click();
  expect(await lengthOn(page)).toBeCloseTo(40, 3);
  expect((await sketchOn(page)).problem).toEqual({
    ...ZIGZAG,
    regions: [1, 2, 0].map((i) => ZIGZAG.regions[i]),
  });
});

test("a long search is seen improving, gives way to an edit, and keeps its best tour when stopped", async () => {
  const { page } = await visit();
  await drop(page, "long.json", JSON.stringify(ENDLESS));
  await page.waitForSelector("#result[data-status=searching]");
  const first = await shownOn(page);
  await eventually(() => shownOn(page)).toBeLessThan(first);

  const solver = page.workers()[0];
  await page.focus("#stops");
  await page.keyboard.press("Home");
  await page.fill("#fields [name=center]", "0, 100000");
  await page.keyboard.press("Enter");
  // There and back, from no nearer than y = 61.
  await eventually(() => shownOn(page)).toBeGreaterThan(2 * 99_938);

  await page.click("#cancel");
  await settled(page);
  expect(await page.textContent("#proof")).toMatch(/^The best order found/);
  expect(await page.textContent("#stop-reason")).toMatch(/one may exist/);
  expect(await shownOn(page)).toBeGreaterThan(2 * 99_938);
  expect(page.workers()).toContain(solver);
});
