/** What a visitor does on the page, and what they can read from it. */
import { readFileSync } from "node:fs";
import { inflateSync } from "node:zlib";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { Camera } from "../../worker/playground/map/camera.ts";
import { Chart } from "../../worker/playground/map/chart.ts";
import { DESKTOP, settled, startBrowser, startService } from "./stage.ts";

/**
 * Starts the service and the browser for a file of tests. Every visit fails its test if the page throws,
 * breaks its content security policy, or asks another host for anything, unless it is there to see tiles.
 */
export function prepare(secrets = {}) {
  let service: Awaited<ReturnType<typeof startService>>;
  let browser: Awaited<ReturnType<typeof startBrowser>>;
  beforeAll(async () => {
    [service, browser] = await Promise.all([startService(secrets), startBrowser()]);
  });
  afterAll(() => Promise.all([browser?.close(), service?.stop()]));

  return async function visit(path = "/", device = DESKTOP, { seesTiles = false } = {}) {
    const context = await browser.newContext({
      ...device,
      permissions: ["clipboard-read", "clipboard-write"],
    });
    const [requests, troubles] = [[], []];
    context.on("request", (request) => requests.push(request));
    context.on("weberror", (error) => troubles.push(error.error().stack));
    context.on("dialog", (dialog) => troubles.push(dialog.message()));
    context.on("console", (message) => {
      if (/Content.Security.Policy/i.test(message.text())) troubles.push(message.text());
    });
    onTestFinished(async () => {
      await context.close();
      expect(troubles).toEqual([]);
      expect(new Set(requests.map((request) => new URL(request.url()).origin))).toEqual(
        new Set(seesTiles ? [service.url, service.tiles] : [service.url]),
      );
    });
    const page = await context.newPage();
    page.setDefaultTimeout(30_000);
    const response = await page.goto(new URL(path, service.url).href);
    if (!path.startsWith("/api")) await settled(page);
    return { page, response, requests, url: service.url, tiles: service.tiles };
  };
}

export function eventually(read) {
  return expect.poll(read, { timeout: 30_000 });
}

export async function lengthOn(page) {
  await settled(page);
  return Number.parseFloat(await page.textContent("#length"));
}

export async function copied(page, kind) {
  await page.locator("#share").dispatchEvent("click");
  await page.getByRole("radio", { name: kind }).check();
  await page.click("#copy");
  await page.getByRole("button", { name: "Copied" }).waitFor();
  await page.keyboard.press("Escape");
  return page.evaluate(() => navigator.clipboard.readText());
}

/** The number, the name, the leg and the total of each row in sight. */
export function rowsOn(page) {
  return page
    .locator("#stops .row")
    .evaluateAll((rows) => rows.map((row) => [...row.children].map((cell) => cell.textContent)));
}

export async function download(page, name) {
  const [file] = await Promise.all([
    page.waitForEvent("download"),
    page.locator("#share-dialog").getByRole("button", { name, exact: true }).click(),
  ]);
  return { name: file.suggestedFilename(), text: readFileSync(await file.path(), "utf8") };
}

/** Read from the page's link, as docs/guides/playground.md says that anyone can. */
export async function sketchOn(page) {
  const link = await copied(page, "Link");
  return JSON.parse(inflateSync(Buffer.from(link.split("#v1=")[1], "base64url")).toString());
}

/** Where the points of a problem are on the screen, while the map is as it was fitted to that problem. */
export async function locator(page, problem) {
  const { x, y, width, height } = await page.locator("#map").boundingBox();
  const chart = new Chart(problem);
  const camera = Object.assign(new Camera(), { width, height });
  camera.fit(chart.boundsOf({ problem }), 100);
  return (point) => {
    const pixel = camera.toPixel(chart.toFlat(point));
    return [x + pixel[0], y + pixel[1]];
  };
}

export async function drag(page, from, to, steps = 6) {
  await page.mouse.move(...from);
  await page.mouse.down();
  await page.mouse.move(...to, { steps });
  await page.mouse.up();
}

export async function drop(page, name, content) {
  const dataTransfer = await page.evaluateHandle(
    ([name, base64]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([Uint8Array.from(atob(base64), (each) => each.charCodeAt(0))], name));
      return transfer;
    },
    [name, Buffer.from(content).toString("base64")],
  );
  for (const type of ["dragover", "drop"]) await page.dispatchEvent("#map", type, { dataTransfer });
}

/** Opens a problem, and returns where its points are on the screen. */
export async function load(page, problem) {
  await drop(page, "problem.json", JSON.stringify(problem));
  await settled(page);
  return locator(page, problem);
}

/** The share of the map's pixels that are of one of the style sheet's colours. */
export function shareOf(page, color) {
  return page.evaluate((color) => {
    const map = document.querySelector("canvas");
    const hex = getComputedStyle(map).getPropertyValue(`--${color}`).trim();
    const wanted = [1, 3, 5].map((at) => Number.parseInt(hex.slice(at, at + 2), 16));
    const { data } = map.getContext("2d").getImageData(0, 0, map.width, map.height);
    let count = 0;
    for (let i = 0; i < data.length; i += 4)
      if (wanted.every((value, k) => Math.abs(data[i + k] - value) < 24)) count++;
    return (4 * count) / data.length;
  }, color);
}

/** The red, green and blue of the map at a place on the screen. */
export function pixelAt(page, at) {
  return page.evaluate(([x, y]) => {
    const map = document.querySelector("canvas");
    const { left, top } = map.getBoundingClientRect();
    const [column, row] = [x - left, y - top].map((value) => Math.floor(value * devicePixelRatio));
    return [...map.getContext("2d").getImageData(column, row, 1, 1).data.slice(0, 3)];
  }, at);
}

export const PATH_COLOR = [0xe8, 0x54, 0x0e];

export const near = (point, digits = 0) => point.map((value) => expect.closeTo(value, digits));

/** From (0, 0) to (80, 0) by way of a disk whose lowest point is (40, 30): two legs of 50. */
export const ARCH = {
  start: [0, 0],
  end: [80, 0],
  regions: [{ type: "ball", center: [40, 40], radius: 10 }],
};

/** The length of that path, if the disk is still midway. */
export function archLength({ center, radius }) {
  return 2 * Math.hypot(40, center[1] - radius);
}
