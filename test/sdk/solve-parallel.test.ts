import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { createClient } from "../../sdk/index.ts";
import { solve, verify } from "../../shared/solver/index.ts";
import { Random } from "../support/random.ts";
import { AROUND_A_DISK } from "../support/spoilt.ts";
import { startWorker } from "../support/worker.ts";

function scattered(count) {
  const random = new Random(count);
  const disk = () => ({ type: "ball", center: [100 * random.next(), 100 * random.next()], radius: 2 });
  return { order: "free", start: [0, 0], regions: Array.from({ length: count }, disk) };
}

describe("against the real Worker", () => {
  let worker: Awaited<ReturnType<typeof startWorker>>;
  beforeAll(async () => {
    worker = await startWorker({ vars: { MAX_WORK: 3e6 } });
  });
  afterAll(() => worker.stop());

  /** `fails` is given the number of a request, from 0. */
  function watchedClient(fails = () => false) {
    const seen = { sent: [], tours: [] };
    const watched = async (url, init) => {
      if (fails(seen.sent.push(JSON.parse(init.body)) - 1)) throw new TypeError("fetch failed");
      const response = await fetch(url, init);
      seen.tours.push(await response.clone().json());
      return response;
    };
    return { seen, client: createClient({ baseUrl: worker.url, fetch: watched, retry: 0 }) };
  }

  const hard = { ...scattered(150), seed: 7, maxWork: 1e6 };

  test("keeps the best tour and the best bound, and starts each round from the best order", async () => {
    const { seen, client } = watchedClient();
    const progress = [];
    const tour = await client.solveParallel(hard, {
      searches: 3,
      rounds: 2,
      onProgress: (p) => progress.push(p),
    });
    expect(seen.sent.map(({ seed }) => seed)).toEqual([7, 8, 9, 10, 11, 12]);
    expect(seen.sent[3].regions).toEqual(progress[2].tour.order.map((i) => hard.regions[i]));
    expect(tour).toMatchObject({
      status: "stopped",
      length: Math.min(...seen.tours.map(({ length }) => length)),
      lowerBound: Math.max(...seen.tours.map(({ lowerBound }) => lowerBound)),
      work: seen.tours.reduce((sum, { work }) => sum + work, 0),
    });
    expect(verify(hard, tour).violations).toEqual([]);
    expect(progress.at(-1)).toEqual({ done: 6, failed: 0, total: 6, tour });
  });

  test("survives failed requests, a whole round of them too", async () => {
    const { client } = watchedClient((request) => request !== 3);
    let last: unknown;
    const tour = await client.solveParallel(hard, { searches: 2, rounds: 3, onProgress: (p) => (last = p) });
    expect(verify(hard, tour).violations).toEqual([]);
    expect(last).toMatchObject({ done: 6, failed: 5 });
    await expect(watchedClient(() => true).client.solveParallel(hard)).rejects.toMatchObject({
      code: "network",
    });
  });

  test("a proof, a fault of the problem or a false from onProgress ends it in the first round", async () => {
    const { seen, client } = watchedClient();
    expect((await client.solveParallel(scattered(5), { searches: 2 })).status).toBe("solved");
    await expect(client.solveParallel({ ...hard, end: [0, 0, 0] }, { searches: 2 })).rejects.toMatchObject({
      code: "dimension_mismatch",
    });
    expect((await client.solveParallel(hard, { searches: 2, onProgress: () => false })).status).toBe(
      "stopped",
    );
    expect(seen.sent).toHaveLength(6);
  });

  test("an abort ends it, and a given order takes one request", async () => {
    const { seen, client } = watchedClient();
    const controller = new AbortController();
    const options = { searches: 2, signal: controller.signal, onProgress: () => controller.abort() };
    await expect(client.solveParallel(hard, options)).rejects.toMatchObject({ code: "aborted" });
    expect(await client.solveParallel(AROUND_A_DISK)).toEqual(solve(AROUND_A_DISK));
    expect(seen.sent).toHaveLength(3);
    await expect(client.solveParallel(hard, { rounds: 0.5 })).rejects.toMatchObject({ path: "rounds" });
  });

  test("a search keeps its default budget where that is under the limit, and is else cut to the limit", async () => {
    const { client } = watchedClient();
    expect(await client.solve(scattered(18))).toEqual(solve(scattered(18)));
    const { work, detail } = await client.solve(scattered(150));
    expect(work).toBeLessThanOrEqual(3e6);
    expect(detail).toContain("MAX_WORK");
  });
});

describe("merging", () => {
  /** Each search gets its pair of a length and a bound. */
  function merged(pairs) {
    const fetch = async (_, { body }) => {
      const [length, lowerBound] = pairs[JSON.parse(body).seed];
      const stopped = { status: "stopped", reason: "order", detail: "Unproven.", method: "conic", work: 1 };
      return Response.json({ ...stopped, length, lowerBound, gap: 1, points: [[0, 0]], order: [0] });
    };
    const problem = { ...scattered(1), epsilon: 0.1 };
    return createClient({ baseUrl: "/", fetch }).solveParallel(problem, {
      searches: pairs.length,
      rounds: 1,
    });
  }

  test("the bound of one search proves the tour of another", async () => {
    const tour = await merged([
      [100, 50],
      [120, 95],
    ]);
    expect(tour).toMatchObject({ status: "solved", length: 100, lowerBound: 95, gap: 0.05 });
    expect(tour).not.toHaveProperty("reason");
  });

  test("a bound that another tour refutes is dropped", async () => {
    expect(
      await merged([
        [100, 50],
        [150, 110],
      ]),
    ).toMatchObject({ status: "stopped", lowerBound: 50, gap: 0.5 });
  });
});
