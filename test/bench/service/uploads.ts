/**
 * `npm run bench:uploads`: the memory of 20 uploads at once, each crowd at a fresh workerd. Memory is how far the
 * process's peak rises above its size at rest.
 */
import { once } from "node:events";
import { request } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { AROUND_A_DISK } from "../../support/spoilt.ts";
import { collectEarly, printRow, startGaugedWorker } from "./gauge.ts";
import { HEAVY_REQUESTS } from "./heavy-requests.ts";
import { limits, pattern } from "./plan.ts";

const AT_ONCE = 20;
const ALLOWED_MB = 100;
const WIDTHS = [44, 9, 30];

const padded = JSON.stringify(AROUND_A_DISK).padEnd(limits.bodyBytes);

/** Sends the body in pieces of `piece` bytes, and hangs up after `pieces` of them if there is more. */
async function upload(url, body, { piece = body.length, pieces = Infinity, pause = 0, headers } = {}) {
  const sending = request(url, { method: "POST", headers: headers ?? { "content-length": body.length } });
  const answer = once(sending, "response").then(
    ([response]) => response.resume().statusCode,
    () => "no answer",
  );
  for (let k = 0; k * piece < body.length; k++) {
    if (k === pieces) {
      sending.destroy();
      return answer;
    }
    sending.write(body.subarray(k * piece, (k + 1) * piece));
    await sleep(pause);
  }
  sending.end();
  return answer;
}

function asForm([path, file]) {
  const body = `--b\r\ncontent-disposition: form-data; name="f"; filename="f"\r\n\r\n${file}\r\n--b--`;
  return [path, body, { headers: { "content-type": "multipart/form-data; boundary=b" } }];
}

const slowly = { piece: 100_000, pause: 20 };

const CROWDS = {
  "8 MB stated, 1 kB sent": () => ["/v1/solve", padded, { piece: 1000, pieces: 1, pause: 2000 }],
  "8 MB, stalled at the last byte": () => [
    "/v1/solve",
    padded,
    { piece: padded.length - 1, pieces: 1, pause: 3000 },
  ],
  "8 MB, slowly": () => ["/v1/solve", padded, slowly],
  "8 MB, slowly, with no stated length": () => ["/v1/solve", padded, { ...slowly, headers: {} }],
  "a byte at a time": () => ["/v1/solve", padded, { piece: 1, pieces: 1500 }],
  "50,000 named disks in 8 MB": () => HEAVY_REQUESTS["disks: overlapping, named, at 1e-9"](),
  "the same, slowly": () => [...HEAVY_REQUESTS["disks: overlapping, named, at 1e-9"](), slowly],
  "one string of 8 MB": () => HEAVY_REQUESTS["json: one huge string"](),
  "files of 2 MB": () => HEAVY_REQUESTS["file: XML entities"](),
  "forms with files of 2 MB": () => asForm(HEAVY_REQUESTS["file: XML entities"]()),
};

collectEarly();
printRow(WIDTHS, [`${AT_ONCE} uploads at once`, "peak MB", "answers"]);
for (const [name, make] of Object.entries(CROWDS)) {
  if (!name.match(pattern)) continue;
  const [path, text, pace] = make();
  const body = Buffer.from(text);
  const worker = await startGaugedWorker({ rateLimit: false });
  try {
    const rest = worker.residentMb();
    const answers = await Promise.all(
      Array.from({ length: AT_ONCE }, () => upload(worker.url + path, body, pace)),
    );
    const peak = worker.peakMb() - rest;
    const counts = Object.entries(Object.groupBy(answers, String)).map(
      ([answer, all]) => `${all.length} × ${answer}`,
    );
    printRow(WIDTHS, [name, peak.toFixed(0), counts.join(", ")]);
    if (peak > ALLOWED_MB) process.exitCode = 1;
  } finally {
    await worker.stop();
  }
}
