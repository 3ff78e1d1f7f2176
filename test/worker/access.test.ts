import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { networkOf } from "../../worker/middleware/access.ts";
import { AROUND_A_DISK } from "../support/spoilt.ts";
import { startWorker } from "../support/worker.ts";

describe("with keys and origins set", () => {
  const bearer = (key) => ({ authorization: `Bearer ${key}` });
  let worker: Awaited<ReturnType<typeof startWorker>>;
  beforeAll(async () => {
    const vars = {
      API_KEYS: "first-key, second-key\n",
      CORS_ORIGINS: "https://a.example/, https://b.example",
    };
    worker = await startWorker({ vars });
  });
  afterAll(() => worker.stop());

  test.each([bearer("first-key"), { authorization: "bearer second-key" }])(
    "%j is let in",
    async (headers) => {
      expect((await worker.post("/v1/solve", AROUND_A_DISK, headers)).status).toBe(200);
    },
  );

  test.each([{}, bearer(""), bearer("first"), bearer("first-key,"), { authorization: "first-key" }])(
    "%j is refused on every route that computes",
    async (headers) => {
      for (const path of ["/v1/solve", "/v1/solve/", "/v1/solve/batch", "/v1/solve/file", "/v1/verify"]) {
        const response = await worker.post(path, AROUND_A_DISK, headers);
        expect(response.headers.get("www-authenticate")).toBe("Bearer");
        expect(await response.json()).toMatchObject({ status: 401, code: "unauthorized" });
      }
    },
  );

  test.each(["/v1/health", "/v1/methods", "/openapi.json"])("%s needs no key", async (path) => {
    expect((await fetch(worker.url + path)).status).toBe(200);
  });

  test("a preflight needs no key, and only listed origins pass it", async () => {
    const preflight = async (origin) => {
      const headers = {
        origin,
        "access-control-request-method": "POST",
        "access-control-request-headers": "authorization",
      };
      return (await fetch(`${worker.url}/v1/solve`, { method: "OPTIONS", headers })).headers;
    };
    const allowed = await preflight("https://a.example");
    expect(allowed.get("access-control-allow-origin")).toBe("https://a.example");
    expect(allowed.get("access-control-allow-headers")).toBe("authorization");
    expect((await preflight("https://a.example.org")).get("access-control-allow-origin")).toBeNull();
  });

  test("an error has the CORS and security headers too", async () => {
    const { headers } = await worker.post("/v1/solve", "", { origin: "https://b.example" });
    expect(Object.fromEntries(headers)).toMatchObject({
      "access-control-allow-origin": "https://b.example",
      "access-control-expose-headers": "Retry-After,X-Request-Id",
      "content-security-policy": expect.stringContaining("default-src 'none'"),
      "x-content-type-options": "nosniff",
      vary: expect.stringContaining("Origin"),
    });
  });

  test("each request logs one line, with its id and nothing that the caller sent", async () => {
    const regions = [{ type: "ball", center: [47.123456, 0], radius: -47.123456, name: "home" }];
    const response = await worker.post("/v1/solve?output=csv", { regions }, bearer("second-key"));
    const requestId = response.headers.get("x-request-id");
    const lines = () =>
      worker.logs.filter((line) => line.includes(requestId)).map((line) => JSON.parse(line));
    await vi.waitFor(() => expect(lines()).toHaveLength(1), 10_000);
    const bytes = JSON.stringify({ regions }).length;
    expect(lines()).toEqual([
      {
        requestId,
        method: "POST",
        route: "solve",
        status: 422,
        key: 2,
        bytes,
        work: expect.any(Number),
        code: "negative_radius",
      },
    ]);
  });
});

test("past the rate limit comes a 429 with Retry-After, for that caller alone", async () => {
  const worker = await startWorker({ rateLimit: 2, vars: { API_KEYS: "one two" } });
  onTestFinished(worker.stop);
  const post = (key) => worker.post("/v1/solve", AROUND_A_DISK, { authorization: `Bearer ${key}` });
  // Five requests overfill a window even if a new one begins among them.
  const responses = [];
  for (let i = 0; i < 5; i++) responses.push(await post("one"));
  const refused = responses.find(({ status }) => status === 429);
  expect(responses[0].status).toBe(200);
  expect(refused.headers.get("retry-after")).toBe("10");
  expect(refused.headers.get("access-control-allow-origin")).toBe("*");
  expect(await refused.json()).toMatchObject({ code: "rate_limited" });
  expect((await post("two")).status).toBe(200);
});

test("a secret with no key in it lets nobody in, and a bad limit is named", async () => {
  const worker = await startWorker({ vars: { API_KEYS: " , ", MAX_REGIONS: "many" } });
  onTestFinished(worker.stop);
  expect((await worker.post("/v1/solve", AROUND_A_DISK)).status).toBe(401);
  expect((await (await fetch(`${worker.url}/v1/health`)).json()).detail).toContain("MAX_REGIONS");
});

test.each([
  ["192.0.2.7", "192.0.2.7"],
  ["2001:db8:1:2:3:4:5:6", "2001:db8:1:2"],
  ["2001:db8::5:6", "2001:db8:0:0"],
  ["2001::2:3:4:5:6", "2001:0:0:2"],
])("the address %s counts as %s", (address, network) => {
  expect(networkOf(address)).toBe(network);
});
