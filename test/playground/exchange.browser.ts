import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { PINNED_LINK, PINNED_SKETCH } from "./pinned-link.ts";
import { runModule, runShell } from "./run-snippet.ts";
import { settled } from "./stage.ts";
import {
  ARCH,
  copied,
  download,
  drag,
  drop,
  eventually,
  lengthOn,
  load,
  prepare,
  rowsOn,
  sketchOn,
} from "./visit.ts";

const visit = prepare();

const example = (name) => readFileSync(new URL(`../../examples/${name}`, import.meta.url));

test("a dropped file shows its tour and its legs", async () => {
  const { page } = await visit();
  await drop(page, "stops.csv", "name;x;y;radius\r\nDock;0;0;0\r\nMill;40;40;10,0\r\nYard;80;0;0\r\n");
  expect(await lengthOn(page)).toBeCloseTo(100, 3);
  expect(await page.textContent("#source-name")).toBe("stops.csv");
  const legs = (await rowsOn(page)).map(([number, name, leg]) => [number, name, Math.round(leg)]);
  expect(legs).toEqual([
    ["1", "Dock", 0],
    ["2", "Mill", 50],
    ["3", "Yard", 50],
  ]);
});

test("each sample file gives the length that the service gives, with its warnings", async () => {
  const { page, url } = await visit();
  for (const name of ["race.xctsk", "triangle.cup", "inspection.plan", "fields.geojson", "shapes.json"]) {
    const { tour, warnings } = await (
      await fetch(`${url}/v1/solve/file`, { method: "POST", body: example(name) })
    ).json();
    await page.setInputFiles("#picker", {
      name,
      mimeType: "application/octet-stream",
      buffer: example(name),
    });
    const length = await lengthOn(page);
    const unit = (await page.textContent("#length")).endsWith("km") ? 1000 : 1;
    expect((length * unit) / tour.length, name).toBeCloseTo(1, 4);
    expect(await page.locator("#notes li").allTextContents()).toEqual(warnings);
  }
});

test("pasted text is opened, and can be read again with a radius", async () => {
  const { page } = await visit();
  await page.evaluate(() => navigator.clipboard.writeText("x\ty\n0\t0\n30\t40\n"));
  await page.keyboard.press("Control+v");
  expect(await lengthOn(page)).toBeCloseTo(50, 3);
  await page.click("#read-again");
  await page.fill("#open-options [name=radius]", "wide");
  await page.keyboard.press("Enter");
  await page.waitForSelector("#open-options [name=radius][aria-invalid=true]");
  await page.fill("#open-options [name=radius]", "5");
  await page.keyboard.press("Enter");
  expect(await lengthOn(page)).toBeCloseTo(40, 3);
  expect(await page.isVisible("#open-dialog")).toBe(false);
});

test("a file that cannot be read says where and why, and leaves the problem as it was", async () => {
  const { page } = await visit();
  await load(page, ARCH);
  await drop(page, "bad.csv", "x,y,radius\n0,0,1\n4,four,1\n");
  expect(await page.locator("#open-error:visible").textContent()).toMatch(/line 3/);
  await drop(page, "bad.json", JSON.stringify({ regions: [{ type: "ball", centre: [0, 0], radius: 1 }] }));
  await eventually(() => page.textContent("#open-error")).toMatch(/regions\[0\]\.centre/);
  await page.keyboard.press("Escape");
  expect(await lengthOn(page)).toBeCloseTo(100, 3);
});

test("a copied link opens the edited problem in another browser, and so does a reload", async () => {
  const { page } = await visit();
  const at = await load(page, ARCH);
  await drag(page, at([40, 40]), at([40, 19]));
  await page.selectOption("#epsilon", "1e-8");
  const link = await copied(page, "Link");
  const other = await visit(link);
  expect(await lengthOn(other.page)).toBeCloseTo(82, 3);
  expect(await other.page.inputValue("#epsilon")).toBe("1e-8");
  expect(other.requests.filter((request) => request.method() !== "GET")).toEqual([]);
  await eventually(() => page.url()).toBe(link);
  await page.reload();
  expect(await lengthOn(page)).toBeCloseTo(82, 3);
});

test("a link of version 1 opens whole, and a damaged one says so", async () => {
  const { page, url } = await visit(`/${PINNED_LINK.slice(0, -12)}`);
  expect(await page.locator("#notice-text:visible").textContent()).toMatch(/link is damaged/);
  await page.goto(`${url}/${PINNED_LINK}`);
  await page.getByRole("heading", { name: PINNED_SKETCH.title }).waitFor();
  // One degree along the equator.
  expect(await lengthOn(page)).toBeCloseTo((6378.137 * Math.PI) / 180, 1);
  expect(await page.isVisible("#notice")).toBe(false);
  expect(await sketchOn(page)).toEqual(PINNED_SKETCH);
});

test("the link is shown on one line, however long it is", async () => {
  const { page } = await visit();
  await page.getByRole("button", { name: "2,000 disks" }).click();
  await settled(page);
  const link = await copied(page, "Link");
  await page.click("#share");
  const field = page.getByRole("textbox", { name: "Link to this problem" });
  expect(await field.inputValue()).toBe(link);
  expect(link.length).toBeGreaterThan(10_000);
  expect((await field.boundingBox()).height).toBeLessThan(45);
  expect(await page.isVisible("#snippet")).toBe(false);
});

test("a link can be pasted onto the page", async () => {
  const { page, url } = await visit();
  await page.evaluate((link) => navigator.clipboard.writeText(link), `${url}/${PINNED_LINK}`);
  await page.keyboard.press("Control+v");
  await eventually(() => page.textContent("#source-name")).toBe(PINNED_SKETCH.title);
});

test("a name that looks like markup stays text everywhere", async () => {
  const name = `<img src=x onerror=alert(1)></script>'"&amp;`;
  const { page } = await visit();
  const feature = (x) => ({
    type: "Feature",
    properties: { name, radius: 500 },
    geometry: { type: "Point", coordinates: [x, 0] },
  });
  await drop(
    page,
    name,
    JSON.stringify({ type: "FeatureCollection", name, features: [feature(0), feature(0.1)] }),
  );
  await settled(page);
  const other = await visit(await copied(page, "Link"));
  for (const each of [page, other.page]) {
    await each.click("#stop-0");
    expect(await each.inputValue("#fields [name=name]")).toBe(name);
    expect(await each.textContent("#stop-0 .name")).toBe(name);
    expect(await each.textContent("#source-name")).toBe(name);
    await each.click("#share");
    await each.getByRole("radio", { name: "SDK" }).check();
    await eventually(() => each.inputValue("#snippet")).toContain("onerror");
    expect((await download(each, "SVG")).text).not.toContain("<img");
    expect(await each.locator("img, script").count()).toBe(2);
  }
});

test("copied code runs as it is", async () => {
  const { page } = await visit();
  await load(page, { ...ARCH, regions: [{ ...ARCH.regions[0], name: `it's "$HOME" \`id\`\nJSON\n` }] });
  expect(JSON.parse(await runShell(await copied(page, "curl"))).length).toBeCloseTo(100, 3);
  for (const kind of ["SDK", "Embedded"]) {
    expect(Number.parseFloat(await runModule(await copied(page, kind)))).toBeCloseTo(100, 3);
  }
});

test("each output format downloads, and the problem opens again", async () => {
  const { page } = await visit();
  await page.click("#share");
  expect(await page.getByRole("button", { name: "GPX" }).isDisabled()).toBe(true);
  await page.keyboard.press("Escape");
  await drop(page, "fields.geojson", example("fields.geojson"));
  const length = await lengthOn(page);
  await page.click("#share");
  const marks = {
    JSON: '"lowerBound"',
    GeoJSON: '"FeatureCollection"',
    GPX: "<gpx",
    CSV: "Barley",
    SVG: "<svg",
  };
  for (const [format, mark] of Object.entries(marks)) {
    expect(await download(page, format)).toEqual({
      name: `tour.${format.toLowerCase()}`,
      text: expect.stringContaining(mark),
    });
  }
  const { name, text } = await download(page, "The problem");
  await page.keyboard.press("Escape");
  await drop(page, name, text);
  expect(await lengthOn(page)).toBe(length);
  expect(await page.textContent("#source-name")).toBe("problem.json");
});

test("the API reference is one click away, lists every route, and a request can be tried in it", async () => {
  const { page, url } = await visit();
  const { paths } = await (await fetch(`${url}/openapi.json`)).json();
  await page.getByRole("link", { name: "API reference" }).click();
  await page.waitForSelector(".opblock");
  const listed = await page.$$eval(".opblock-summary-path", (all) => all.map(({ dataset }) => dataset.path));
  expect(listed.sort()).toEqual(Object.keys(paths).sort());
  await page.click('[data-path="/v1/solve"]');
  await page.fill(".body-param__text", JSON.stringify(ARCH));
  await page.getByRole("button", { name: "Execute" }).click();
  const answer = await page.locator(".live-responses-table .highlight-code code").textContent();
  expect(JSON.parse(answer).length).toBeCloseTo(100, 3);
});

test("the assets come with a strict content security policy", async () => {
  const { url, tiles } = await visit();
  for (const path of ["/", "/api", "/thread.js"]) {
    const { headers } = await fetch(url + path);
    const policy = headers.get("content-security-policy");
    expect(policy).toMatch(/^default-src 'none';.*frame-ancestors 'none'/);
    const others = policy.split("; ").filter((rule) => !/^[\w-]+ '(none|self)'$/.test(rule));
    expect(others).toEqual([`img-src 'self' data: ${tiles}`]);
    expect(headers.get("x-content-type-options")).toBe("nosniff");
  }
  expect((await (await fetch(`${url}/no-such-page`)).json()).code).toBe("not_found");
});
