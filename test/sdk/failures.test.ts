import { once } from "node:events";
import { createServer } from "node:http";
import { expect, onTestFinished, test } from "vitest";
import { createClient, TouringError } from "../../sdk/index.ts";
import { AROUND_A_DISK } from "../support/spoilt.ts";

const TOUR = {
  status: "solved",
  length: 10,
  lowerBound: 10,
  gap: 0,
  points: [[4, 3]],
  method: "conic",
  work: 1,
};

const reply =
  (status, body, headers = {}) =>
  (response) =>
    response.writeHead(status, headers).end(body);
const good = reply(200, JSON.stringify(TOUR));
const page = (status, headers) =>
  reply(status, "<html>Oops</html>", { "content-type": "text/html", ...headers });
const drop = (response) => response.destroy();
const dropMidway = (response) => response.writeHead(200).write('{"status"', () => response.destroy());
const hang = () => {};
const hangMidway = (response) => response.writeHead(200).write('{"status"');

/** A server that gives the scripted replies in turn, and notes when each request came. */
async function scripted(replies, options = {}) {
  const times = [];
  const server = createServer((request, response) => {
    const next = replies[Math.min(times.length, replies.length - 1)];
    times.push(performance.now());
    request.resume().on("end", () => next(response));
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => server.close().closeAllConnections());
  const client = createClient({ baseUrl: `http://127.0.0.1:${server.address().port}`, ...options });
  return { times, client, solve: (call) => client.solve(AROUND_A_DISK, call).catch((error) => error) };
}

test.each([
  ["a dropped connection", drop],
  ["a connection dropped in the answer", dropMidway],
  ["a 502", page(502)],
  ["a 503", page(503)],
  ["a 504", page(504)],
  ["a 429 whose Retry-After is a date", page(429, { "retry-after": new Date(0).toUTCString() })],
])("%s is tried again", async (_, failure) => {
  const { solve, times } = await scripted([failure, good]);
  expect(await solve()).toEqual(TOUR);
  expect(times).toHaveLength(2);
});

test.each([429, 503])("after a %i it waits as long as Retry-After says", async (status) => {
  const { solve, times } = await scripted([page(status, { "retry-after": "1" }), good]);
  expect(await solve()).toEqual(TOUR);
  expect(times[1] - times[0]).toBeGreaterThan(990);
});

test.each([
  ["a 429 with no Retry-After", page(429), "rate_limited", 429],
  ["a 429 that asks for an hour", page(429, { "retry-after": "3600" }), "rate_limited", 429],
  ["a proxy's 500", page(500), "bad_response", 500],
  ["a proxy's 413", page(413), "limit_exceeded", 413],
  ["a captive portal's page", page(200), "bad_response", 200],
  ["an empty answer", reply(200, ""), "bad_response", 200],
  ["another service's error", reply(400, '{"code":7}'), "bad_response", 400],
  ["a tour with no bound", reply(200, JSON.stringify({ ...TOUR, lowerBound: null })), "bad_response", 200],
  ["an error of a later release", reply(422, '{"code":"too_windy","detail":"Wait."}'), "too_windy", 422],
])("%s is not tried again", async (_, failure, code, status) => {
  const { solve, times } = await scripted([failure, good]);
  const error = await solve();
  expect(error).toBeInstanceOf(TouringError);
  expect(error).toMatchObject({ code, status });
  expect(times).toHaveLength(1);
});

test("a page is not taken for the picture that was asked for", async () => {
  const { solve } = await scripted([page(200)]);
  expect(await solve({ output: "svg" })).toMatchObject({ code: "bad_response" });
});

test.each([
  [undefined, 3],
  [1, 2],
  [0, 1],
  [false, 1],
])("retry: %s makes %i attempts, then throws the last failure", async (retry, attempts) => {
  const { solve, times } = await scripted([drop], { retry });
  expect(await solve()).toMatchObject({ code: "network", cause: expect.any(Error) });
  expect(times).toHaveLength(attempts);
});

test.each([
  ["no answer", hang],
  ["an answer that stalls", hangMidway],
])("%s times out, also when there is a signal, and is not tried again", async (_, failure) => {
  const { solve, times } = await scripted([failure], { timeout: 300 });
  expect(await solve({ signal: new AbortController().signal })).toMatchObject({ code: "timeout" });
  expect(times.length).toBeLessThanOrEqual(1);
});

test.each([0, Infinity])("a call's timeout of %s replaces the client's, and is no limit", async (timeout) => {
  const { solve } = await scripted([(response) => setTimeout(good, 50, response)], { timeout: 1 });
  expect(await solve({ timeout })).toEqual(TOUR);
});

test.each([
  ["a request", hang],
  ["the wait for a retry", page(503, { "retry-after": "60" })],
])("an abort ends %s", async (_, failure) => {
  const controller = new AbortController();
  const abortSoon = (response) => {
    failure(response);
    setTimeout(() => controller.abort("enough"), 50);
  };
  const { solve, times } = await scripted([abortSoon]);
  expect(await solve({ signal: controller.signal })).toMatchObject({ code: "aborted", cause: "enough" });
  expect(times).toHaveLength(1);
});

test("nothing is sent for a bad problem or an aborted signal", async () => {
  const { client, solve, times } = await scripted([good]);
  const cyclic = { regions: [] };
  cyclic.regions.push(cyclic);
  const oracle = { type: "oracle", closest: (point) => point };
  expect(await solve({ signal: AbortSignal.abort() })).toMatchObject({ code: "aborted" });
  await expect(client.solve({ regions: [oracle] })).rejects.toMatchObject({ code: "not_supported" });
  await expect(client.solveBatch({ problems: [cyclic] })).rejects.toMatchObject({ code: "invalid_input" });
  expect(times).toEqual([]);
});

test("an answer with a field of a later release is accepted", async () => {
  const { solve } = await scripted([reply(200, JSON.stringify({ ...TOUR, weather: [5, 5] }))]);
  expect(await solve()).toMatchObject(TOUR);
});

test("solveMany throws when a request fails for good", async () => {
  const limits = {
    bodyBytes: 1e6,
    fileBytes: 1,
    values: 1e6,
    regions: 9,
    vertices: 9,
    outputPoints: 9,
    batchSize: 1,
    work: 9,
  };
  const { client, times } = await scripted([
    reply(200, JSON.stringify({ methods: [], limits })),
    page(401),
    hang,
  ]);
  const many = client.solveMany(Array(50).fill(AROUND_A_DISK), { concurrency: 2 });
  await expect(many).rejects.toMatchObject({ code: "unauthorized" });
  expect(times.length).toBeLessThanOrEqual(3);
});

test.each([
  [undefined, "baseUrl"],
  [{ baseUrl: "localhost:8787" }, "baseUrl"],
  [{ baseUrl: "https://service.example", apiKey: "two\nlines" }, "apiKey"],
])("createClient(%j) is refused", (options, path) => {
  expect(() => createClient(options)).toThrow(expect.objectContaining({ code: "invalid_input", path }));
});

test.each([
  ["JSON", JSON.stringify({ status: 503, error_code: 1102, retryable: false }, null, 1)],
  ["text", "error code: 1102"],
  ["a page", '<h1>Error <span class="cf-error-code">1102</span></h1>'],
])("Cloudflare's error 1102 as %s is tried once, and its cause named", async (_, body) => {
  const { solve, times } = await scripted([reply(503, body, { "retry-after": "0" }), good]);
  const error = await solve();
  expect(error).toMatchObject({ code: "limit_exceeded", status: 503 });
  expect(error.message).toMatch(/CPU time or memory.*1102/);
  expect(times).toHaveLength(1);
});

test("a large body is still sent when the limits cannot be had", async () => {
  const { client } = await scripted([page(404), good]);
  expect(await client.solve({ regions: [{ type: "point", at: [0], name: "x".repeat(2e6) }] })).toEqual(TOUR);
});
