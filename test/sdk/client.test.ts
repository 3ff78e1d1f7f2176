import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { createClient, TouringError } from "../../sdk/index.ts";
import { solve, verify } from "../../shared/solver/index.ts";
import { overlappingDisks } from "../support/families.ts";
import { AROUND_A_DISK, AROUND_A_DISK_LENGTH, refusalOf, spoiltProblems } from "../support/spoilt.ts";
import { bundleWorker, startWorker } from "../support/worker.ts";

const line = (length) => ({ start: [0], end: [length], regions: [] });

describe("against the real Worker", () => {
  let worker: Awaited<ReturnType<typeof startWorker>>;
  let client: ReturnType<typeof createClient>;
  beforeAll(async () => {
    worker = await startWorker({ vars: { API_KEYS: "key" } });
    client = createClient({ baseUrl: `${worker.url}/`, apiKey: "key" });
  });
  afterAll(() => worker.stop());

  test("every route has a method", async () => {
    const problem = { ...AROUND_A_DISK, certificate: true };
    const tour = await client.solve(problem);
    expect(tour.length).toBeCloseTo(AROUND_A_DISK_LENGTH, 4);
    expect(tour).toEqual(solve(problem));
    expect(await client.verify({ problem, tour })).toEqual(verify(problem, tour));
    expect(await client.solveBatch({ problems: [problem] })).toEqual({ results: [{ tour }] });
    expect((await client.solveFile(JSON.stringify(problem))).tour).toEqual(solve({ ...problem, path: true }));
    expect((await client.methods()).limits.regions).toBeGreaterThanOrEqual(50_000);
    expect((await client.health()).status).toBe("ok");
    expect((await client.openapi()).openapi).toBe("3.1.0");
  });

  test("a file may be text, bytes or a Blob, and its options go in the query", async () => {
    const text = "x,y\n0,0\n5,0";
    const bytes = new TextEncoder().encode(text);
    for (const file of [text, bytes, bytes.buffer, Buffer.from(text), new Blob([text])]) {
      const { tour } = await client.solveFile(file, {
        radius: 1,
        epsilon: 1e-8,
        maxWork: 1e21,
        closed: false,
      });
      expect(tour.length).toBeCloseTo(3, 6);
    }
    expect(await refusalOf(() => client.solveFile(AROUND_A_DISK))).toEqual({
      code: "invalid_input",
      path: "",
    });
    expect(await refusalOf(() => client.solveFile(text, { radios: 1 }))).toEqual({
      code: "unknown_field",
      path: "radios",
    });
  });

  test("another output comes back as text", async () => {
    expect(await client.solve(AROUND_A_DISK, { output: "svg" })).toContain("<svg");
    expect(JSON.parse(await client.solveFile("x,y\n0,0\n5,0", { output: "geojson" })).type).toBe(
      "FeatureCollection",
    );
  });

  test("the service's error is a TouringError with its status and request id", async () => {
    const error = await createClient({ baseUrl: worker.url })
      .solve(AROUND_A_DISK)
      .catch((thrown) => thrown);
    expect(error).toBeInstanceOf(TouringError);
    expect(error).toMatchObject({ code: "unauthorized", status: 401, requestId: expect.any(String) });
  });

  test("a body far past its limit is refused for that, and never sent", async () => {
    const sent = [];
    const watched = (url, init) => {
      sent.push(init.method);
      return fetch(url, init);
    };
    const { solve, solveFile } = createClient({ baseUrl: worker.url, apiKey: "key", fetch: watched });
    const refusal = { code: "limit_exceeded", status: 413 };
    const wordy = { regions: [{ type: "point", at: [0], name: "→".repeat(900_000) }] };
    await expect(solveFile(new Uint8Array(40e6))).rejects.toMatchObject(refusal);
    await expect(solve(wordy, { output: "svg" })).rejects.toMatchObject(refusal);
    expect(sent).toEqual(["GET", "GET"]);
    expect((await solve(wordy)).length).toBe(0);
  });

  test("bad input has the same code and path embedded, in a batch, and through solve and verify", async () => {
    const problems = [...spoiltProblems()];
    for (let from = 0; from < problems.length; from += 1000) {
      const some = problems.slice(from, from + 1000);
      const { results } = await client.solveBatch({ problems: some });
      for (const [i, problem] of some.entries()) {
        const embedded = await refusalOf(() => solve(problem));
        const { error } = results[i];
        expect(error && { code: error.code, path: error.path }, JSON.stringify(problem)).toEqual(embedded);
        if (i % 40 !== 0) continue;
        expect(await refusalOf(() => client.solve(problem))).toEqual(embedded);
        expect(await refusalOf(() => client.verify({ problem, tour: { points: [] } }))).toEqual(embedded);
      }
    }
  });

  test("the client runs inside a Worker", async () => {
    const caller = await startWorker({ script: await bundleWorker("test/sdk/calling-worker.ts") });
    onTestFinished(caller.stop);
    expect((await (await caller.post("/", line(3))).json()).length).toBe(3);
  });
});

describe("solveMany", () => {
  const vars = { MAX_BATCH_SIZE: 7, MAX_BODY_BYTES: 6000, MAX_VALUES: 600, MAX_VERTICES: 250 };
  let worker: Awaited<ReturnType<typeof startWorker>>;
  beforeAll(async () => {
    worker = await startWorker({ vars: { ...vars, MAX_WORK: 2 * solve(overlappingDisks(5)).work } });
  });
  afterAll(() => worker.stop());

  function watchedClient() {
    const seen = { statuses: [], now: 0, most: 0 };
    const watched = async (url, init) => {
      seen.most = Math.max(seen.most, ++seen.now);
      const response = await fetch(url, init).finally(() => seen.now--);
      seen.statuses.push(response.status);
      return response;
    };
    return { seen, client: createClient({ baseUrl: worker.url, fetch: watched }) };
  }

  test("returns results in order, over no more requests at once than asked", async () => {
    const { seen, client } = watchedClient();
    const lengths = Array.from({ length: 70 }, (_, i) => i);
    const progress = [];
    const results = await client.solveMany(lengths.map(line), {
      concurrency: 3,
      onProgress: (p) => progress.push(p),
    });
    expect(results.map(({ tour }) => tour.length)).toEqual(lengths);
    expect(seen).toMatchObject({ most: 3, statuses: Array(1 + 10).fill(200) });
    expect(progress).toEqual(Array.from({ length: 10 }, (_, i) => ({ done: 7 * (i + 1), total: 70 })));
  });

  test("cuts batches by bytes and by values", async () => {
    const { seen, client } = watchedClient();
    const wordy = { regions: [{ type: "point", at: [0], name: "é".repeat(1200) }] };
    const dense = { regions: [{ type: "hull", points: Array(100).fill([1]) }] };
    const results = await client.solveMany([...Array(7).fill(wordy), ...Array(7).fill(dense)], {
      concurrency: 1,
    });
    expect(results.map(({ tour }) => tour.length)).toEqual(Array(14).fill(0));
    expect(new Set(seen.statuses)).toEqual(new Set([200]));
  });

  test("cuts batches by the vertices that they share", async () => {
    const { seen, client } = watchedClient();
    const box = { type: "box", min: [0, 0, 0, 0], max: [1, 1, 1, 1] };
    // In four dimensions the eight vertices of a box weigh 16, so two of these fit a batch.
    const results = await client.solveMany(Array(6).fill({ regions: Array(6).fill(box) }), {
      concurrency: 1,
    });
    expect(results.map(({ tour }) => tour.length)).toEqual(Array(6).fill(0));
    expect(seen.statuses).toHaveLength(1 + 3);
  });

  test("a bad or oversized problem fails alone", async () => {
    const huge = { regions: [{ type: "point", at: [0], name: "x".repeat(9000) }] };
    const problems = [line(1), line(Number.NaN), huge, { ...line(1), closed: true }, line(2)];
    const results = await watchedClient().client.solveMany(problems, { concurrency: 1 });
    const outcomes = results.map(({ tour, error }) => tour?.length ?? error.code);
    expect(outcomes).toEqual([1, "not_finite", "limit_exceeded", "conflicting_ends", 2]);
  });

  test("a problem that ran short of shared work is sent again alone", async () => {
    const { client } = watchedClient();
    const problems = Array(6).fill(overlappingDisks(5));
    const statuses = (results) => new Set(results.map(({ tour, error }) => tour?.status ?? error.code));
    expect(statuses((await client.solveBatch({ problems })).results)).toContain("stopped");
    expect(statuses(await client.solveMany(problems, { concurrency: 1 }))).toEqual(new Set(["solved"]));
  });

  test("an abort ends it, and no more is sent", async () => {
    const { seen, client } = watchedClient();
    const controller = new AbortController();
    const options = { concurrency: 1, signal: controller.signal, onProgress: () => controller.abort() };
    await expect(client.solveMany(Array(70).fill(line(1)), options)).rejects.toMatchObject({
      code: "aborted",
    });
    expect(seen.statuses).toHaveLength(2);
  });

  test("no problems need no request, and a concurrency of 0 is refused", async () => {
    const { seen, client } = watchedClient();
    expect(await client.solveMany([])).toEqual([]);
    await expect(client.solveMany([line(1)], { concurrency: 0 })).rejects.toMatchObject({
      path: "concurrency",
    });
    expect(seen.statuses).toEqual([]);
  });
});
