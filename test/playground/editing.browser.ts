import geographiclib from "geographiclib-geodesic";
import { expect, test } from "vitest";
import { GALLERY } from "../../worker/playground/model/gallery.ts";
import { DESKTOP, PHONE, settled } from "./stage.ts";
import {
  ARCH,
  archLength,
  drag,
  eventually,
  lengthOn,
  load,
  near,
  prepare,
  shareOf,
  sketchOn,
} from "./visit.ts";

const visit = prepare();

const regionsOn = async (page) => (await sketchOn(page)).problem.regions;

test.each([
  ["a desktop in the light", { ...DESKTOP, colorScheme: "light" }],
  ["a phone in the dark", { ...PHONE, colorScheme: "dark" }],
])("every example is solved, drawn and fits on %s", async (_, device) => {
  const { page } = await visit("/", device);
  for (const { label } of GALLERY) {
    await page.getByRole("button", { name: label }).click();
    expect(await lengthOn(page)).toBeGreaterThan(0);
    expect(await page.textContent("#source-name")).toBe(label);
    expect(await page.getAttribute("#result", "data-status"), label).toMatch(
      label === "Any order" ? /found|solved/ : /solved/,
    );
    expect(await shareOf(page, "path"), label).toBeGreaterThan(0);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(device.viewport.width);
  }
  const ground = await page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  expect(ground === "rgb(255, 255, 255)").toBe(device.colorScheme === "light");
});

test("the path follows a drag before it ends, and one undo takes the whole drag back", async () => {
  const { page } = await visit();
  const at = await load(page, ARCH);
  expect(await lengthOn(page)).toBeCloseTo(100, 3);
  await page.mouse.move(...at([40, 40]));
  await page.mouse.down();
  await page.mouse.move(...at([40, 19]), { steps: 8 });
  expect(await lengthOn(page)).toBeCloseTo(82, 1);
  await page.mouse.up();
  expect(await page.inputValue("[name=center]")).toBe("40, 19");
  await page.click("#undo");
  expect(await lengthOn(page)).toBeCloseTo(100, 3);
  await page.click("#redo");
  expect(await lengthOn(page)).toBeCloseTo(82, 1);
});

test("a handle resizes a disk, and an end can be dragged", async () => {
  const { page } = await visit();
  const at = await load(page, ARCH);
  await page.mouse.click(...at([40, 40]));
  await drag(page, at([50, 40]), at([60, 40]));
  const [disk] = await regionsOn(page);
  expect(disk).toEqual({ type: "ball", center: [40, 40], radius: expect.closeTo(20, 0) });
  expect(await lengthOn(page)).toBeCloseTo(archLength(disk), 3);
  await drag(page, at([80, 0]), at([70, 10]));
  expect((await sketchOn(page)).problem.end).toEqual(near([70, 10]));
});

test("disks, circles and polygons are added, reordered and deleted", async () => {
  const { page } = await visit();
  const at = await load(page, ARCH);
  await page.getByRole("button", { name: "Circle" }).click();
  await drag(page, at([65, 30]), at([71, 30]));
  await page.getByRole("button", { name: "Disk", exact: true }).click();
  await page.mouse.click(...at([15, 35]));
  await page.getByRole("button", { name: "Polygon" }).click();
  const corners = [
    [30, 5],
    [50, 5],
    [40, 15],
  ];
  for (const corner of [...corners, corners[0]]) await page.mouse.click(...at(corner));
  expect((await regionsOn(page)).slice(1)).toEqual([
    { type: "sphere", center: near([65, 30]), radius: expect.closeTo(6, 0) },
    { type: "ball", center: near([15, 35]), radius: expect.any(Number) },
    { type: "polygon", vertices: corners.map((corner) => near(corner)) },
  ]);

  await drag(page, at([40, 5]), at([40, 1]));
  expect((await regionsOn(page))[3].vertices[1]).toEqual(near([40, 1]));
  await page.mouse.dblclick(...at([30, 5]));
  expect((await regionsOn(page))[3].vertices).toHaveLength(3);

  const types = async () => (await regionsOn(page)).map(({ type }) => type).join(" ");
  await page.getByRole("button", { name: "Visit earlier" }).click();
  expect(await types()).toBe("ball sphere polygon ball");
  await page.getByRole("button", { name: "Deselect" }).click();
  await settled(page);
  const { x, y } = await page.locator("#stop-1").boundingBox();
  await drag(page, [x + 60, y + 17], [x + 60, y - 17]);
  expect(await types()).toBe("sphere ball polygon ball");
  await page.getByRole("button", { name: "Delete" }).click();
  expect(await types()).toBe("ball polygon ball");
});

test("points and sectors are placed, and a sector faces the way it is dragged", async () => {
  const { page } = await visit();
  const at = await load(page, { ...ARCH, regions: [{ type: "point", at: [40, 30] }] });
  await page.getByRole("button", { name: "Point" }).click();
  await page.mouse.click(...at([80, 30]));
  expect(await lengthOn(page)).toBeCloseTo(50 + 40 + 30, 0);
  await page.getByRole("button", { name: "Sector" }).click();
  await drag(page, at([50, 10]), at([60, 10]));
  await page.keyboard.press("t");
  await page.keyboard.press("Enter");
  expect((await regionsOn(page)).slice(1)).toEqual([
    { type: "point", at: near([80, 30]) },
    { type: "sector", center: near([50, 10]), radius: expect.closeTo(10, 0), from: 45, to: 135 },
    { type: "point", at: near([40, 15]) },
  ]);
});

test("a double-click finishes a polygon with all its corners", async () => {
  const { page } = await visit();
  const at = await load(page, ARCH);
  await page.keyboard.press("p");
  for (const corner of [
    [30, 5],
    [50, 5],
    [50, 20],
  ])
    await page.mouse.click(...at(corner));
  await page.mouse.dblclick(...at([30, 20]));
  expect((await regionsOn(page))[1].vertices).toHaveLength(4);
});

test("a click on a row selects it and reorders nothing, though the inspector opens over the list", async () => {
  const { page } = await visit();
  const before = await regionsOn(page);
  const { x, y } = await page.locator("#stop-5").boundingBox();
  await drag(page, [x + 60, y + 15], [x + 64, y + 18]);
  await eventually(() => page.textContent("#inspected")).toMatch(/^6 /);
  expect(await regionsOn(page)).toEqual(before);
});

test("panning and zooming move the view and leave the problem alone", async () => {
  const { page } = await visit();
  const at = await load(page, ARCH);
  await drag(page, at([10, 30]), at([30, 30]));
  await page.mouse.move(...at([60, 40]));
  const before = await shareOf(page, "region");
  await page.mouse.wheel(0, -200);
  await eventually(() => shareOf(page, "region")).toBeGreaterThan(1.1 * before);
  await page.mouse.click(...at([60, 40]));
  expect(await page.inputValue("[name=center]")).toBe("40, 40");
  expect((await sketchOn(page)).problem).toEqual(ARCH);
});

test("everything can be edited from the keyboard", async () => {
  const { page } = await visit();
  await load(page, ARCH);
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await press(".", ".", "ArrowUp", "Shift+ArrowUp", "]");
  const [disk] = await regionsOn(page);
  expect(disk.center[1]).toBeGreaterThan(43);
  expect(disk.radius).toBe(12.5);
  expect(await lengthOn(page)).toBeCloseTo(archLength(disk), 3);
  await eventually(() => page.textContent("#announcer")).toMatch(/Disk.*selected\. Length \d/);

  await press("p", "Enter", "c", "Enter", "Alt+ArrowUp");
  expect((await regionsOn(page)).map(({ type }) => type)).toEqual(["ball", "sphere", "polygon"]);
  await press("Delete", "Control+z", "Control+z", "Control+z", "Control+z");
  expect(await regionsOn(page)).toEqual([disk]);

  await page.focus("#stops");
  await press("Home", "ArrowDown");
  await page.locator("#fields [name=radius]").fill("31");
  await press("Enter");
  expect((await regionsOn(page))[0].radius).toBe(31);
  await page.locator("#fields [name=name]").pressSequentially("dcp [f]");
  await press("Backspace", "Enter");
  expect(await regionsOn(page)).toEqual([{ ...disk, radius: 31, name: "dcp [f" }]);
});

test("a finger drags a region, and two fingers zoom", async () => {
  const { page } = await visit("/", PHONE);
  const at = await load(page, ARCH);
  const session = await page.context().newCDPSession(page);
  const touch = (type, ...points) =>
    session.send("Input.dispatchTouchEvent", {
      type,
      touchPoints: points.map(([x, y], id) => ({ x, y, id })),
    });
  await touch("touchStart", at([40, 40]));
  for (const y of [33, 26, 19]) await touch("touchMove", at([40, y]));
  await touch("touchEnd");
  await eventually(() => lengthOn(page)).toBeCloseTo(82, 0);
  const before = await shareOf(page, "region");
  await touch("touchStart", at([20, 25]), at([60, 25]));
  for (const more of [5, 10, 15]) await touch("touchMove", at([20 - more, 25]), at([60 + more, 25]));
  await touch("touchEnd");
  await eventually(() => shareOf(page, "region")).toBeGreaterThan(1.1 * before);
  expect(await lengthOn(page)).toBeCloseTo(82, 0);
});

test("a region is dragged across the date line on the earth", async () => {
  const { page } = await visit();
  const start = [179, -17];
  const regions = [
    { type: "ball", center: [179.7, -16.5], radius: 10_000 },
    { type: "point", at: [-179, -17] },
  ];
  const at = await load(page, { space: "wgs84", start, regions });
  await drag(page, at([179.7, -16.5]), at([-179.6, -16.8]));
  await page.mouse.click(...at([-179, -17]));
  await page.keyboard.press("Delete");
  const [{ center, radius }] = await regionsOn(page);
  expect([center, radius]).toEqual([near([-179.6, -16.8], 2), 10_000]);
  const { s12 } = geographiclib.Geodesic.WGS84.Inverse(start[1], start[0], center[1], center[0]);
  expect(await lengthOn(page)).toBeCloseTo((s12 - radius) / 1000, 2);
});

test("errors appear at the region, the field and the method that cause them", async () => {
  const { page } = await visit();
  const square = {
    type: "polygon",
    vertices: [
      [30, 30],
      [50, 30],
      [50, 50],
      [30, 50],
    ],
  };
  const at = await load(page, { ...ARCH, regions: [square] });
  await page.mouse.click(...at([40, 40]));
  await drag(page, at([30, 30]), at([62, 40]));
  await settled(page);
  expect(await page.textContent("#callout")).toMatch(/cross/);
  expect(await page.locator("#stop-0.faulty").count()).toBe(1);
  expect(await shareOf(page, "danger")).toBeGreaterThan(0);
  expect(await page.textContent("#length")).toBe("–");
  await page.click("#undo");
  expect(await lengthOn(page)).toBeCloseTo(2 * Math.hypot(40, 30), 3);
  expect(await page.isVisible("#callout")).toBe(false);

  await load(page, { ...ARCH, regions: [square], method: "disks" });
  expect(await page.textContent("#method-error")).toBe(
    "The method “disks” takes only disks, balls and points; not region 1. Choose “auto”, which takes any problem.",
  );

  await load(page, ARCH);
  await page.mouse.click(...at([40, 40]));
  await page.fill("#fields [name=radius]", "-3");
  await page.keyboard.press("Enter");
  expect(await page.textContent("#fault-radius")).toMatch(/radius of 0/);
  expect(await lengthOn(page)).toBeCloseTo(100, 3);
});

test("every shape is drawn, in one, two and four dimensions", async () => {
  const { page } = await visit();
  const square = [
    [0, 0],
    [9, 0],
    [9, 9],
    [0, 9],
  ];
  const plane = [
    { type: "point", at: [0, 0] },
    { type: "sphere", center: [0, 0], radius: 2 },
    { type: "segment", from: [0, 0], to: [3, 1] },
    {
      type: "polygon",
      vertices: square,
      holes: [
        [
          [2, 2],
          [7, 2],
          [4, 7],
        ],
      ],
    },
    { type: "hull", points: square },
    { type: "polyline", vertices: square },
    {
      type: "ellipsoid",
      center: [0, 0],
      axes: [
        [3, 1],
        [0, 1],
      ],
    },
    { type: "sector", center: [0, 0], radius: 3, innerRadius: 1, from: 300, to: 100 },
    {
      type: "intersection",
      halfspaces: [
        [1, 1],
        [-1, 0],
        [0, -1],
      ].map((normal) => ({ normal, offset: 1 })),
    },
    {
      type: "union",
      parts: [
        { type: "hull", points: square },
        { type: "ball", center: [20, 0], radius: 3 },
      ],
    },
  ];
  const others = [
    { type: "ball", center: [5], radius: 2 },
    { type: "box", min: [0, 0, 0, 0], max: [1, 2, 3, 4] },
  ];
  for (const region of [...plane, ...others]) {
    await load(page, { regions: [region] });
    const drawn = await shareOf(page, "region");
    // A number alone covers 0.05% of the map.
    expect(drawn, region.type).toBeGreaterThan(region.type === "point" ? 0.0002 : 0.0007);
    await page.keyboard.press(".");
    await page.keyboard.press("Shift+ArrowRight");
    await settled(page);
    expect(await page.getAttribute("#result", "data-status"), region.type).toBe("solved");
    expect(await regionsOn(page)).not.toEqual([region]);
  }
});
