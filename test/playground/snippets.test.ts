import { afterAll, expect, test } from "vitest";
import {
  curlSnippet,
  embeddedSnippet,
  formatProblem,
  sdkSnippet,
} from "../../worker/playground/model/snippets.ts";
import { startWorker } from "../support/worker.ts";
import { runModule, runShell } from "./run-snippet.ts";

const API_KEY = "key-with-$and'quote";
const worker = await startWorker({ vars: { API_KEYS: API_KEY } });
afterAll(() => worker.stop());
const target = { baseUrl: worker.url, needsKey: true };

const NAMES = [
  `it's "quoted"`,
  "$HOME `echo run` $(echo run) !! \\ \\n %s @file",
  "\nJSON\n",
  "</script> */ // \u2028\u2029",
  "\u0000\u001b[2J\u007f\u009b\u202e\u{e0041}",
  "Brücke 橋 🪂 \ud800",
];

/** Two legs of 50, by way of the same disk again and again. */
const ODD = {
  start: [0, 0],
  end: [80, 0],
  regions: NAMES.map((name) => ({ type: "ball", name, center: [40, 40], radius: 10 })),
};

test("the curl snippet delivers odd names unchanged, and gets the tour", async () => {
  const snippet = curlSnippet(ODD, target);
  expect(JSON.parse(await runShell(snippet, { API_KEY })).length).toBeCloseTo(100, 3);
  const echoed = await runShell(snippet.replace("/v1/solve", "/v1/solve/file"), { API_KEY });
  expect(JSON.parse(echoed).problem).toEqual(ODD);
});

test("the SDK and embedded snippets run with odd names", async () => {
  for (const snippet of [sdkSnippet(ODD, target), embeddedSnippet(ODD)]) {
    const [length, lowerBound, status] = (await runModule(snippet, { API_KEY, FORCE_COLOR: "0" }))
      .trim()
      .split(" ");
    expect([Number(length), Number(lowerBound), status]).toEqual([
      expect.closeTo(100, 3),
      expect.closeTo(100, 3),
      "solved",
    ]);
  }
});

test("a curl snippet far longer than any command line runs", async () => {
  const regions = Array.from({ length: 10_000 }, (_, i) => ({
    type: "ball",
    center: [10 * i, 0],
    radius: 1,
  }));
  expect(JSON.parse(await runShell(curlSnippet({ regions }, target), { API_KEY })).length).toBeCloseTo(
    99_988,
    0,
  );
});

test("a formatted problem is the same JSON, with no character that a terminal would obey", () => {
  for (const problem of [ODD, { regions: [] }]) expect(JSON.parse(formatProblem(problem))).toEqual(problem);
  expect(formatProblem(ODD).replaceAll("\n", "")).not.toMatch(/[\p{C}\u2028\u2029]/u);
});
