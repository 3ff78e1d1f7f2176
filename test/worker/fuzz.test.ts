import { expect, onTestFinished, test } from "vitest";
import { OUTPUT_FORMATS } from "../../shared/formats/vocabulary.ts";
import { METHOD_NAMES, SPACES } from "../../shared/schema/vocabulary.ts";
import { Random } from "../support/random.ts";
import { ONE_OF_EACH_REGION } from "../support/spoilt.ts";
import { startWorker } from "../support/worker.ts";

const EXTREMES = [0, 1e50, -1e50, 1e-160, 5e-324, 90, -180, 360, 1e15, 5e5];

function oddProblem(random) {
  const sometimes = (values) => (random.next() < 0.3 ? random.pick(values) : undefined);
  const [scale, oddShare] = [sometimes([0, 1e-300, 1e40]) ?? 1, sometimes([0.05, 0.15]) ?? 0];
  const distort = (_, value) =>
    typeof value !== "number" ? value : random.next() < oddShare ? random.pick(EXTREMES) : scale * value;
  const geometry = {
    ...random.pick([{}, { start: [0, 0] }, { start: [0, 0] }]),
    ...random.pick([{}, { closed: true }, { end: [30, 1] }]),
    regions: Array.from({ length: random.integer(0, 4) }, () => random.pick(ONE_OF_EACH_REGION)),
  };
  return {
    ...JSON.parse(JSON.stringify(geometry), distort),
    space: sometimes(SPACES),
    method: sometimes(METHOD_NAMES),
    maxWork: sometimes([1, 50, 3000]),
    epsilon: sometimes([1, 1e-9]),
  };
}

test("no mix of odd numbers, methods, budgets and outputs gives a 500", async () => {
  const worker = await startWorker({ vars: { MAX_WORK: 1e6 }, rateLimit: false });
  onTestFinished(worker.stop);
  const random = new Random(1);
  let solved = 0;
  for (let i = 0; i < 400; i++) {
    const [problem, output] = [oddProblem(random), random.pick(OUTPUT_FORMATS)];
    const response = await worker.post(`/v1/solve?output=${output}`, problem);
    const text = await response.text();
    expect([200, 422], `${output} ${JSON.stringify(problem)}`).toContain(response.status);
    if (!response.ok) continue;
    expect(text, JSON.stringify(problem)).not.toMatch(/NaN|Infinity/);
    solved++;
  }
  expect(solved).toBeGreaterThan(100);
});
