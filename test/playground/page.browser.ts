import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { DESKTOP, GREEN_CORNER, PHONE, settled } from "./stage.ts";
import {
  ARCH,
  drag,
  drop,
  eventually,
  lengthOn,
  load,
  PATH_COLOR,
  pixelAt,
  prepare,
  sketchOn,
} from "./visit.ts";

const BADGE_COLOR = [0x25, 0x63, 0xc9];

const visit = prepare();

async function methodsOn(page) {
  await page.waitForSelector("#method:not([aria-busy])");
  return page.$$eval("#method option", (all) =>
    all.map(({ value, text, disabled }) => ({ value, text, disabled })),
  );
}

test("only the methods that can take the problem are on offer, and the others say why", async () => {
  const { page } = await visit();
  const offered = async () =>
    (await methodsOn(page)).filter((each) => !each.disabled).map((each) => each.value);
  expect(await offered()).toEqual(["auto", "cells"]);
  const texts = (await methodsOn(page)).map(({ text }) => text);
  expect(texts).toContain("conic: takes only convex regions; not region 3");

  const at = await load(page, {
    ...ARCH,
    regions: [...ARCH.regions, { type: "ball", center: [70, 30], radius: 5 }],
  });
  expect(await offered()).toEqual(expect.arrayContaining(["conic", "unions", "fat", "disks"]));
  for (const method of await offered()) {
    await page.selectOption("#method", method);
    await page.selectOption("#epsilon", "0.5");
    expect(await lengthOn(page), method).toBeGreaterThan(100);
  }
  await page.selectOption("#method", "auto");
  await drag(page, at([70, 30]), at([48, 36]));
  await settled(page);
  expect(await methodsOn(page)).toContainEqual({
    value: "disks",
    text: "disks: takes only disjoint regions; not regions 1, 2",
    disabled: true,
  });
});

test("one figure says how good the tour is, and that it is for this order", async () => {
  const { page } = await visit();
  await page.getByRole("button", { name: "The paper’s disks" }).click();
  await settled(page);
  expect(await page.textContent("#proof")).toMatch(/^Proven within [\d.]+% of the shortest for this order$/);
  expect((await page.innerText("#result")).match(/%|gap/gi)).toEqual(["%"]);
});

test("a solve that stops or fails says so without the words of the API", async () => {
  const { page } = await visit();
  const circles = Array.from({ length: 30 }, (_, i) => ({
    type: "sphere",
    center: [9 * i, 7 * (i % 3)],
    radius: 3,
  }));
  await load(page, { regions: circles, maxWork: 2000 });
  expect(await page.getAttribute("#result", "data-status")).toBe("stopped");
  const said = [await page.innerText("#result")];
  while (await page.isVisible("#longer")) {
    await page.click("#longer");
    await settled(page);
  }
  expect(await page.getAttribute("#result", "data-status")).toBe("solved");
  await load(page, { ...ARCH, method: "unions", epsilon: 1e-9 });
  said.push(await page.innerText("#method-error"));
  await load(page, { regions: ARCH.regions, method: "disks" });
  said.push(await page.innerText("#method-error"));
  expect(said).toEqual(
    [/ran out/, /too much work/, /needs a fixed start/].map((words) => expect.stringMatching(words)),
  );
  expect(said.join(" ")).not.toMatch(/maxWork|epsilon|use method|closed|regions\[/);
});

test("the JSON pane and the map edit each other", async () => {
  const { page } = await visit();
  const at = await load(page, ARCH);
  await page.click("#show-json");
  expect(JSON.parse(await page.inputValue("#json"))).toEqual(ARCH);
  const typed = JSON.stringify(ARCH).replace("[40,40]", "[40, 19]");
  await page.fill("#json", typed);
  await eventually(() => lengthOn(page)).toBeCloseTo(82, 3);
  expect([await page.inputValue("#json"), await page.textContent("#source-name")]).toEqual([
    typed,
    "problem.json",
  ]);

  for (const [text, words] of [
    [typed.slice(0, -1), /not JSON/],
    [typed.replace("radius", "radios"), /^regions\[0\]\.radios/],
  ]) {
    await page.fill("#json", text);
    await eventually(() => page.textContent("#json-error")).toMatch(words);
    expect(await lengthOn(page)).toBeCloseTo(82, 3);
  }
  await page.click("#undo");
  await eventually(() => page.inputValue("#json")).toContain('"center":[40,40]');
  expect(await page.isVisible("#json-error")).toBe(false);

  await page.click("#show-json");
  await settled(page);
  await drag(page, at([40, 40]), at([40, 19]));
  await page.click("#show-json");
  expect(await page.inputValue("#json")).toContain('"center":[40,19]');

  await page.fill("#json", JSON.stringify({ space: "wgs84", start: [0, 0], end: [1, 0], regions: [] }));
  await eventually(() => lengthOn(page)).toBeCloseTo((6378.137 * Math.PI) / 180, 2);
  expect(await page.isVisible("#base-map")).toBe(true);
  expect((await sketchOn(page)).problem.space).toBe("wgs84");
});

test.each([
  ["desktop", DESKTOP],
  ["phone", PHONE],
])("no number hides a small goal inside a cylinder, or the end of the path, on a %s", async (_, device) => {
  const { page } = await visit("/", device);
  const goal = [100, 0];
  const regions = [14, 1].map((radius) => ({ type: "ball", name: "Goal", center: goal, radius }));
  const at = await load(page, { start: [0, 0], regions });
  expect(await pixelAt(page, at([99, 0]))).toEqual(PATH_COLOR);
  for (const inGoal of [
    [100.6, 0],
    [100.2, 0.6],
    [100.2, -0.6],
  ])
    expect(await pixelAt(page, at(inGoal))).not.toEqual(BADGE_COLOR);
});

/** Points to the south-west and north-east of the stub's corner, so many degrees away. */
function aroundCorner(degrees) {
  const [lon, lat] = GREEN_CORNER;
  const [start, end] = [-1, 1].map((side) => [lon + 2 * side * degrees, lat + side * degrees]);
  return { space: "wgs84", start, end, regions: [] };
}

test("the base map loads nothing until it is switched on, and then lies under the right places", async () => {
  const { page, requests, tiles } = await visit("/", DESKTOP, { seesTiles: true });
  const asked = () => requests.filter((request) => request.url().startsWith(tiles));
  expect(await page.isVisible("#base-map")).toBe(false);
  await load(page, aroundCorner(0.01));
  await page.waitForTimeout(400);
  expect([asked(), await page.isVisible("#attribution")]).toEqual([[], false]);
  await page.getByRole("button", { name: "Base map" }).click();

  // From a field to a continent, across which the meridians turn by 30°.
  for (const degrees of [0.01, 9]) {
    const at = await load(page, aroundCorner(degrees));
    const isGreen = async ([east, north]) => {
      const [red, green] = await pixelAt(
        page,
        at([GREEN_CORNER[0] + 2 * east * degrees, GREEN_CORNER[1] + north * degrees]),
      );
      return green - red > 100;
    };
    const probes = [0.02, -0.02].flatMap((off) => [
      [0.9, off],
      [off, 0.9],
    ]);
    await eventually(() => Promise.all(probes.map(isGreen))).toEqual([true, true, false, false]);
  }
  expect(await page.textContent("#attribution")).toBe("© <b>Stub</b> maps");
  expect(asked()[0].headers().referer).toBe(`${new URL(page.url()).origin}/`);

  await page.getByRole("button", { name: "Base map" }).click();
  await settled(page);
  const count = asked().length;
  await load(page, aroundCorner(0.3));
  await page.waitForTimeout(400);
  expect(asked()).toHaveLength(count);

  await page.route(`${tiles}/**`, (route) => route.abort());
  await page.getByRole("button", { name: "Base map" }).click();
  await eventually(() => page.textContent("#attribution")).toMatch(/could not be loaded/);
});

const AXE = readFileSync(fileURLToPath(import.meta.resolve("axe-core/axe.min.js")), "utf8");

async function seriousOn(page) {
  await page.evaluate(AXE);
  const { violations } = await page.evaluate("axe.run({ preload: false, resultTypes: ['violations'] })");
  return violations
    .filter(({ impact }) => impact === "serious" || impact === "critical")
    .flatMap(({ id, nodes }) => nodes.map(({ target, any }) => `${id}: ${target} ${any[0]?.message}`));
}

test.each([
  ["a desktop in the light", { ...DESKTOP, colorScheme: "light" }],
  ["a phone in the dark", { ...PHONE, colorScheme: "dark" }],
])("axe finds nothing serious on %s", async (_, device) => {
  const { page, url } = await visit("/", device);
  await page.getByRole("button", { name: "Drone inspection" }).click();
  await settled(page);
  await page.click("#show-json");
  await page.keyboard.press(".");
  await page.keyboard.press(".");
  await settled(page);
  expect(await seriousOn(page)).toEqual([]);
  await drop(page, "wind-farm.plan", readFileSync(new URL("../../examples/wind-farm.plan", import.meta.url)));
  await settled(page);
  expect(await seriousOn(page)).toEqual([]);
  for (const [opener, dialog] of [
    ["#open", "#open-dialog"],
    ["#share", "#share-dialog"],
  ]) {
    await page.click(opener);
    await page.waitForSelector(dialog);
    expect(await seriousOn(page)).toEqual([]);
    await page.keyboard.press("Escape");
  }
  await page.goto(`${url}/api`);
  await page.click('[data-path="/v1/solve"]');
  await page.waitForSelector(".body-param__text");
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(device.viewport.width);
  expect(await seriousOn(page)).toEqual([]);
});
