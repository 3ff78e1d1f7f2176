import { expect, test } from "vitest";
import { settled } from "./stage.ts";
import { ARCH, copied, drag, drop, eventually, lengthOn, load, prepare, shareOf, sketchOn } from "./visit.ts";

const KEY = "a-key-for-the-test";
const visit = prepare({ API_KEYS: KEY });

const solvesAmong = (requests) => requests.filter((request) => request.url().endsWith("/v1/solve"));

async function goToEdge(page) {
  await page.getByRole("radio", { name: "At the edge" }).check();
  await page.fill("#api-key", KEY);
  await page.keyboard.press("Enter");
  await settled(page);
}

test("the edge asks for its key, then solves; the key goes into no link, code or storage", async () => {
  const { page, requests } = await visit();
  await load(page, ARCH);
  expect(solvesAmong(requests)).toEqual([]);
  await page.getByRole("radio", { name: "At the edge" }).check();
  expect(await page.locator("#key-error:visible").textContent()).toMatch(/needs a valid API key. Enter one/);
  await goToEdge(page);
  expect(await lengthOn(page)).toBeCloseTo(100, 3);
  expect(await page.textContent("#effort")).toMatch(/round trip$/);
  expect(solvesAmong(requests).at(-1).postDataJSON()).toEqual(ARCH);
  expect(await sketchOn(page)).toEqual({ problem: ARCH });
  for (const kind of ["Link", "curl", "SDK"]) expect(await copied(page, kind)).not.toContain(KEY);
  expect(
    await page.evaluate(() => localStorage.length + sessionStorage.length + document.cookie.length),
  ).toBe(0);
});

test("a drag at the edge sends one request at a time, ten a second at most, and ends on the last position", async () => {
  const { page, requests } = await visit();
  const at = await load(page, ARCH);
  await goToEdge(page);
  const [sent, began] = [solvesAmong(requests).length, performance.now()];
  await drag(page, at([40, 40]), at([40, 19]), 120);
  expect(await lengthOn(page)).toBeCloseTo(82, 1);
  const count = solvesAmong(requests).length - sent;
  expect(count).toBeGreaterThan(1);
  expect(count).toBeLessThanOrEqual(1 + (performance.now() - began) / 100);
});

test("a lost connection is shown beside the switch, and the browser can take over", async () => {
  const { page } = await visit();
  await load(page, ARCH);
  await page.context().route("**/v1/solve", (route) => route.abort());
  await goToEdge(page);
  expect(await page.textContent("#edge-error")).toMatch(/connection/);
  await page.context().unrouteAll();
  await page.click("#retry");
  expect(await lengthOn(page)).toBeCloseTo(100, 3);
  await page.getByRole("radio", { name: "In this browser" }).check();
  expect(await lengthOn(page)).toBeCloseTo(100, 3);
  expect(await page.textContent("#effort")).toMatch(/^conic · [\d.]+ ms$/);
});

test("a method of the paper is compared with the optimum, through a drag too", async () => {
  const { page } = await visit();
  const at = await load(page, ARCH);
  await page.waitForSelector("#method:not([aria-busy])");
  await page.selectOption("#method", "disks");
  await page.selectOption("#epsilon", "0.2");
  for (const optimum of [100, 82]) {
    await settled(page);
    const cells = await page.locator("#compared :is(th, td)").allTextContents();
    expect([cells[0], cells[3], Number(cells[4])]).toEqual(["disks", "optimum", expect.closeTo(optimum, 3)]);
    expect(cells[1] / optimum).toSatisfy((ratio) => ratio >= 1 && ratio <= 1.2);
    expect(await shareOf(page, "optimum")).toBeGreaterThan(0);
    await drag(page, at([40, 40]), at([40, 19]));
  }
});

/** Many seconds of work for a method that tries all pairs of points on neighbouring spheres. */
const ENDLESS = {
  start: [0, 0, 0],
  end: [4010, 0, 0],
  regions: Array.from({ length: 400 }, (_, i) => ({
    type: "ball",
    center: [10 + 10 * i, 9 * (-1) ** i, 0],
    radius: 4,
  })),
  method: "balls",
  epsilon: 1e-3,
  maxWork: 1e15,
};

test("during a long solve the page answers, and the solve can be stopped or replaced", async () => {
  const { page } = await visit();
  await drop(page, "long.json", JSON.stringify(ENDLESS));
  await page.waitForSelector("#cancel");
  await page.click("#stop-2");
  expect(await page.inputValue("[name=center]")).toBe("30, 9, 0");
  await page.click("#cancel");
  await settled(page);
  expect(await page.textContent("#proof")).toMatch(/^Stopped/);
  await page.click("#retry");
  await page.waitForSelector("#cancel");
  await load(page, ARCH);
  expect(await lengthOn(page)).toBeCloseTo(100, 3);
  // One solves, one reads files and one tries the methods. Those that were stopped are gone.
  await eventually(() => page.workers().length).toBe(3);
});

test("a file of 20,000 regions is solved, listed to its end and edited", async () => {
  const { page } = await visit();
  const rows = Array.from({ length: 20_000 }, (_, i) => `${10 * i},0,1`);
  await drop(page, "line.csv", `x,y,radius\n${rows.join("\n")}`);
  expect(await lengthOn(page)).toBeCloseTo(199_988, 0);
  await page.focus("#stops");
  await page.keyboard.press("End");
  await page.waitForSelector("#stop-19999");
  expect(await page.locator("#stops .row").count()).toBeLessThan(40);
  await page.fill("#fields [name=radius]", "6");
  await page.keyboard.press("Enter");
  expect(await lengthOn(page)).toBeCloseTo(199_983, 0);
});
