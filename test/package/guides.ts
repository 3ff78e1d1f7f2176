/**
 * Compiles and runs the code of docs/guides in an app that has the package installed. A `console.log` line ends in a
 * comment with what it prints. Blocks that begin with a file's name make one page, which runs in Chromium.
 */
import assert from "node:assert/strict";
import { once } from "node:events";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { basename, join } from "node:path";
import { build } from "esbuild";
import { startBrowser } from "../playground/stage.ts";

interface Tools {
  compile(files: string[]): void;
  /** Gives what it prints. */
  runOnNode(file: string): string;
}

const promisedBy = (code: string): string[] =>
  [...code.matchAll(/console\.log.* \/\/ (.*)/g)].map(([, line]) => line);

async function runInBrowser(folder: string, files: string[], lines: number): Promise<string[]> {
  const outdir = join(folder, "site");
  await build({ entryPoints: files, outdir, bundle: true, format: "esm", logLevel: "error" });
  const server = createServer(({ url }, response) => {
    const file = join(outdir, basename(url));
    const isScript = url.endsWith(".js") && existsSync(file);
    response.setHeader("content-type", isScript ? "text/javascript" : "text/html");
    response.end(isScript ? readFileSync(file) : '<body><script type="module" src="main.js"></script>');
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  const browser = await startBrowser();
  try {
    const page = await browser.newPage();
    const printed: string[] = [];
    return await new Promise((resolve, reject) => {
      AbortSignal.timeout(60_000).onabort = () => resolve(printed);
      page.on("pageerror", reject);
      page.on("console", (message) => printed.push(message.text()) === lines && resolve(printed));
      page.goto(`http://127.0.0.1:${server.address().port}/`).catch(reject);
    });
  } finally {
    await browser.close();
    server.close();
  }
}

export async function checkGuides(root: string, app: string, { compile, runOnNode }: Tools): Promise<void> {
  cpSync(join(root, "examples"), join(app, "examples"), { recursive: true });
  for (const guide of readdirSync(join(root, "docs/guides")).filter((name) => name.endsWith(".md"))) {
    const text = readFileSync(join(root, "docs/guides", guide), "utf8");
    const blocks = [...text.matchAll(/```js\n(.*?)```/gs)].map(([, code]) => code);
    if (blocks.length === 0) continue;
    const folder = join(app, basename(guide, ".md"));
    mkdirSync(folder);
    const names = blocks.map((code) => /^\/\/ (\w+\.js)\n/.exec(code)?.[1]);
    const files = names.map((name, k) => join(folder, name ?? `block-${k}.js`));
    for (const [k, file] of files.entries()) writeFileSync(file, blocks[k]);
    compile(files);
    const promised = blocks.flatMap(promisedBy);
    assert(promised.length > 0, `${guide} prints nothing to check`);
    const printed = names.includes("main.js")
      ? await runInBrowser(folder, files, promised.length)
      : files.flatMap((file) => runOnNode(file).split("\n")).filter(Boolean);
    assert.deepEqual(printed, promised, `${guide} printed ${JSON.stringify(printed)}`);
    console.log(`Compiled and ran ${guide}`);
  }
}
