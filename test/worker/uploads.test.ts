import { once } from "node:events";
import { request } from "node:http";
import { afterAll, afterEach, beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { createApp } from "../../worker/app.ts";
import { AROUND_A_DISK } from "../support/spoilt.ts";
import { startWorker } from "../support/worker.ts";

const padded = (bytes) => JSON.stringify(AROUND_A_DISK).padEnd(bytes);

describe("in workerd, with room for two large bodies", () => {
  const SIZE = 450_000;
  let worker: Awaited<ReturnType<typeof startWorker>>;
  beforeAll(async () => {
    worker = await startWorker({ vars: { MAX_BODY_BYTES: SIZE, MAX_IN_FLIGHT_BYTES: 1_000_000 } });
  });
  afterAll(() => worker.stop());

  /** Sends the start of a body of the largest size. */
  function begin(bytes) {
    const upload = request(`${worker.url}/v1/solve`, { method: "POST", headers: { "content-length": SIZE } });
    upload.on("error", () => {}).write(padded(bytes));
    onTestFinished(() => void upload.destroy());
    const answer = once(upload, "response").catch(() => []);
    const finish = async () => {
      upload.end(" ".repeat(SIZE - bytes));
      return (await answer)[0].statusCode;
    };
    return { finish, cancel: () => upload.destroy() };
  }

  const large = () => worker.post("/v1/solve", padded(SIZE));
  const settle = () => new Promise((resolve) => setTimeout(resolve, 500));

  test("a stated length takes no room", async () => {
    const uploads = Array.from({ length: 20 }, () => begin(1000));
    await settle();
    expect((await large()).status).toBe(200);
    for (const { finish } of uploads) expect(await finish()).toBe(200);
  });

  test("past the room comes a 503, but not for a small body, and not for ever", async () => {
    const stalled = [begin(SIZE - 1), begin(SIZE - 1)];
    await settle();
    const refused = await large();
    expect([refused.status, refused.headers.get("retry-after")]).toEqual([503, "5"]);
    expect(await refused.json()).toMatchObject({
      code: "overloaded",
      detail: expect.stringContaining("MAX_IN_FLIGHT_BYTES"),
    });
    expect((await worker.post("/v1/solve", AROUND_A_DISK)).status).toBe(200);
    await new Promise((resolve) => setTimeout(resolve, 5000));
    expect((await large()).status).toBe(200);
    // Only one had to give way.
    expect((await Promise.all(stalled.map(({ finish }) => finish()))).sort()).toEqual([200, 503]);
  });

  test("cancelled uploads give their room back", async () => {
    const cancelled = [begin(SIZE - 1), begin(SIZE - 1)];
    await settle();
    for (const { cancel } of cancelled) cancel();
    await vi.waitFor(async () => expect((await large()).status).toBe(200), { timeout: 8000, interval: 500 });
    const both = [begin(SIZE - 1), begin(SIZE - 1)];
    await settle();
    expect(await Promise.all(both.map(({ finish }) => finish()))).toEqual([200, 200]);
  });
});

describe("on a clock of the test's own", () => {
  afterEach(() => vi.useRealTimers());

  async function begin(app, text) {
    const { readable, writable } = new TransformStream();
    const answer = app.request("/v1/solve", { method: "POST", body: readable, duplex: "half" });
    const writer = writable.getWriter();
    const send = (more) => writer.write(Buffer.from(more));
    await send(text);
    await new Promise(setImmediate);
    return { send, finish: () => writer.close().then(async () => (await answer).status) };
  }

  test("an upload is given up after a minute's silence, and one that trickles is not", async () => {
    vi.useFakeTimers({ toFake: ["Date"] });
    const app = createApp();
    const [silent, slow] = [await begin(app, padded(200)), await begin(app, padded(200))];
    vi.advanceTimersByTime(40_000);
    await slow.send(" ");
    await new Promise(setImmediate);
    vi.advanceTimersByTime(40_000);
    const late = await begin(app, padded(200));
    expect([await silent.finish(), await slow.finish(), await late.finish()]).toEqual([503, 200, 200]);
  });

  test("a body that is alone fits, however little room is set", async () => {
    const upload = await begin(createApp({ limits: { inFlightBytes: 1 } }), padded(100_000));
    await upload.send(" ".repeat(200_000));
    expect(await upload.finish()).toBe(200);
  });
});
