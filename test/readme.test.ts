/** Runs the README's examples as they are written, against the real Worker. */
import { execFile } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { afterAll, expect, it } from "vitest";
import { readProblem } from "../shared/formats/index.ts";
import { solve } from "../shared/solver/index.ts";
import { ROOT, startWorker } from "./support/worker.ts";

const readme = readFileSync(join(ROOT, "README.md"), "utf8");
const blocks = (language) =>
  [...readme.matchAll(new RegExp(`\`\`\`${language}\\n(.*?)\`\`\``, "gs"))].map(([, code]) => code);
const curlLines = blocks("sh").flatMap((block) =>
  block.split("\n").filter((line) => line.startsWith("curl ")),
);

const worker = await startWorker();
const folder = mkdtempSync(join(tmpdir(), "readme-"));
cpSync(join(ROOT, "examples"), join(folder, "examples"), { recursive: true });
afterAll(async () => {
  await worker.stop();
  rmSync(folder, { recursive: true });
});

async function run(program, flags, code) {
  const args = [...flags, code.replaceAll("http://127.0.0.1:8787", worker.url)];
  const { stdout } = await promisify(execFile)(program, args, {
    cwd: folder,
    env: { ...process.env, no_proxy: "*" },
  });
  return stdout.trim();
}

/** The source behind each entry of the package. */
function fromSource(code) {
  const { exports } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  return code.replace(/"touring-regions(.*?)"/g, (_, entry) => {
    const source = exports[`.${entry}`].default.replace("dist/", "").replace(/js$/, "ts");
    return JSON.stringify(pathToFileURL(join(ROOT, source)));
  });
}

it("prints what each script's comment says", async () => {
  expect(blocks("js")).toHaveLength(3);
  for (const code of blocks("js")) {
    const printed = await run(process.execPath, ["--input-type=module", "--eval"], fromSource(code));
    expect(printed).toBe(code.match(/console\.log.* \/\/ (.*)/)[1]);
  }
});

it("answers the curl lines with a tour, a task's distance and its picture", async () => {
  expect(curlLines).toHaveLength(3);
  const [tour, task] = await Promise.all(curlLines.map((line) => run("sh", ["-c"], line)));
  expect(JSON.parse(tour)).toHaveProperty("work");
  const rounded = (key, value) =>
    key === "work" ? undefined : typeof value === "number" ? Math.round(1e4 * value) / 1e4 + 0 : value;
  expect(JSON.parse(tour, rounded)).toEqual(JSON.parse(blocks("json")[0]));
  const { problem } = await readProblem(readFileSync(join(ROOT, "examples/race.xctsk")));
  expect(JSON.parse(task).tour).toMatchObject({
    status: "solved",
    length: expect.closeTo(solve(problem).length, 2),
  });
  expect(readFileSync(join(folder, "race.svg"), "utf8")).toContain("</svg>");
});

it("writes the mission that its command line promises", async () => {
  const line = readme.match(/^npx touring-regions (.*)/m)[1];
  await run("sh", ["-c"], `"${process.execPath}" "${join(ROOT, "sdk/cli/main.ts")}" ${line}`);
  expect(JSON.parse(readFileSync(join(folder, "shorter.plan"), "utf8"))).toMatchObject({ fileType: "Plan" });
});

it("links only to files and headings that exist, in the README and the manual", () => {
  const pages = readdirSync(join(ROOT, "docs"), { recursive: true }).filter((name) => name.endsWith(".md"));
  const anchorsOf = (file) =>
    [...readFileSync(file, "utf8").matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const broken = ["README.md", "CONTRIBUTING.md", ...pages.map((name) => `docs/${name}`)].flatMap((page) =>
    [...readFileSync(join(ROOT, page), "utf8").matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)]
      .filter(([, target, anchor]) => {
        const file = target ? join(ROOT, dirname(page), target) : join(ROOT, page);
        return !existsSync(file) || (anchor && !anchorsOf(file).includes(anchor));
      })
      .map(([link]) => `${page}: ${link}`),
  );
  expect(broken).toEqual([]);
});
