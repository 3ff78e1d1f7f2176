/** The real Worker with its assets on loopback, and Chromium to look at it. */
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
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

/** Runs wrangler.toml as `npm start` does, its build included. */
export async function startService(secrets = {}) {
  process.loadEnvFile(join(ROOT, "worker/offline.env"));
  const { createTestHarness } = await import("wrangler");
  const harness = createTestHarness({ root: ROOT, workers: [{ configPath: "wrangler.toml", secrets }] });
  const { url } = await harness.listen();
  return { url: url.origin, stop: () => harness.close() };
}

export function startBrowser() {
  return chromium.launch({ executablePath: findChromium(), args: ["--disable-gpu", "--disable-quic"] });
}

export const DESKTOP = { viewport: { width: 1280, height: 800 } };
export const PHONE = { viewport: { width: 390, height: 780 }, hasTouch: true, isMobile: true };

/** Waits until the figures on the page are those of the problem on it. */
export async function settled(page) {
  await page.waitForSelector("body:not(.reading) #result[aria-busy=false]");
  await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve))));
}
