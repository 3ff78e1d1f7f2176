/** The real Worker with its assets on loopback, and Chromium to look at it. */
import { existsSync } from "node:fs";
import { createServer } from "node:http";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { crc32, deflateSync } from "node:zlib";
import { chromium } from "playwright-core";

const ROOT = fileURLToPath(new URL("../../", import.meta.url));

function findChromium() {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const onPath = ["chromium", "chromium-browser", "google-chrome"].flatMap((name) =>
    folders.map((folder) => join(folder, name)),
  );
  const found = process.env.CHROMIUM || onPath.find((path) => existsSync(path));
  if (!found) throw new Error("Install Chromium, or give its path in CHROMIUM.");
  return found;
}

function pngOf(size, colorAt) {
  const chunk = (type, data) => {
    const body = Buffer.concat([Buffer.from(type), data]);
    const [length, sum] = [data.length, crc32(body)].map((n) =>
      Buffer.from(n.toString(16).padStart(8, "0"), "hex"),
    );
    return Buffer.concat([length, body, sum]);
  };
  const rows = Array.from({ length: size }, (_, y) => [
    0,
    ...Array.from({ length: size }, (_, x) => colorAt(x, y)).flat(),
  ]);
  return Buffer.concat([
    Buffer.from("89504e470d0a1a0a", "hex"),
    chunk("IHDR", Buffer.from([0, 0, 0, size, 0, 0, 0, size, 8, 2, 0, 0, 0])),
    chunk("IDAT", deflateSync(Buffer.from(rows.flat()))),
    chunk("IEND", Buffer.alloc(0)),
  ]);
}

/** A world that is green north-east of this longitude and latitude, and white elsewhere. */
export const GREEN_CORNER = [10.3, 60.2];

/** A tile server on loopback. It places its pixels by the forward Mercator formula. */
async function startTiles() {
  const east = (GREEN_CORNER[0] + 180) / 360;
  const south = 0.5 - Math.log(Math.tan(Math.PI / 4 + (GREEN_CORNER[1] * Math.PI) / 360)) / (2 * Math.PI);
  const size = 128;
  const server = createServer((request, response) => {
    const [z, x, y] = request.url.match(/\d+/g).map(Number);
    const share = (tile, pixel) => (tile + (pixel + 0.5) / size) / 2 ** z;
    response.writeHead(200, { "content-type": "image/png", "access-control-allow-origin": "*" });
    response.end(
      pngOf(size, (i, j) => (share(x, i) > east && share(y, j) < south ? [0, 255, 0] : [255, 255, 255])),
    );
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  return server;
}

/** Runs wrangler.toml as `npm start` does, its build included, but with tiles from loopback. */
export async function startService(secrets = {}) {
  process.loadEnvFile(join(ROOT, "worker/offline.env"));
  const tileServer = await startTiles();
  const tiles = `http://127.0.0.1:${tileServer.address().port}`;
  Object.assign(process.env, {
    TILE_URL: `${tiles}/{z}/{x}/{y}.png`,
    TILE_ATTRIBUTION: "© <b>Stub</b> maps",
  });
  const { createTestHarness } = await import("wrangler");
  const harness = createTestHarness({ root: ROOT, workers: [{ configPath: "wrangler.toml", secrets }] });
  const { url } = await harness.listen();
  return { url: url.origin, tiles, stop: () => harness.close().finally(() => tileServer.close()) };
}

/** It can resolve no host, so that even a failing test reaches nothing but loopback. */
export function startBrowser() {
  const args = [
    "--disable-gpu",
    "--disable-quic",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
  ];
  return chromium.launch({ executablePath: findChromium(), args });
}

export const DESKTOP = { viewport: { width: 1280, height: 800 } };
export const PHONE = { viewport: { width: 390, height: 780 }, hasTouch: true, isMobile: true };

/** Waits until the figures on the page are those of the problem on it. */
export async function settled(page) {
  await page.waitForSelector("body:not(.reading) #result[aria-busy=false]");
  await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve))));
}
