import { expect, onTestFinished, test } from "vitest";
import { createClient } from "../../sdk/index.ts";
import { solve } from "../../shared/solver/index.ts";
import { Specimens } from "../support/nonconvex.ts";
import { Random } from "../support/random.ts";
import { startWorker } from "../support/worker.ts";

test("every shape that is not convex is solved and verified through the SDK and the Worker", async () => {
  const worker = await startWorker();
  onTestFinished(() => worker.stop());
  const client = createClient({ baseUrl: worker.url });
  const make = new Specimens(new Random(1), 2);
  const parts = [make.star(), make.frame(), make.polyline(), make.sphere(), make.sector()].map(
    ({ region }) => region,
  );
  const problem = { start: [9, 9], regions: [...parts, { type: "union", parts }] };
  const tour = await client.solve(problem);
  expect(tour).toMatchObject({ status: "solved", method: "cells" });
  expect(tour.length).toBeCloseTo(solve(problem).length, 9);
  expect((await client.verify({ problem, tour })).valid).toBe(true);
});
