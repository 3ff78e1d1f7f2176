import { gzipSync } from "node:zlib";
import { zipSync } from "fflate";
import { afterAll, beforeAll, expect, it } from "vitest";
import { readProblem } from "../../shared/formats/index.ts";
import { startWorker } from "../support/worker.ts";
import { PACKED_QR, SAMPLES } from "./samples.ts";

let worker: Awaited<ReturnType<typeof startWorker>>;
beforeAll(async () => {
  worker = await startWorker();
});
afterAll(() => worker.stop());

it("decodes and unpacks in workerd as it does in Node", async () => {
  const files = [
    Buffer.from(SAMPLES.csv.replace("Mill", "\x8aumava \x80"), "latin1"),
    Buffer.from(`\uFEFF${SAMPLES.xctsk}`, "utf16le"),
    Buffer.from(`\uFEFF${SAMPLES.gpx}`, "utf16le").swap16(),
    gzipSync(SAMPLES.plan),
    zipSync({ "doc.kml": Buffer.from(SAMPLES.kml) }),
    PACKED_QR,
  ];
  for (const file of files) {
    const { problem, warnings } = await readProblem(file);
    expect(await (await worker.post("/v1/solve/file", file)).json()).toMatchObject({ problem, warnings });
  }
});
