import { deflateSync, inflateSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { GALLERY } from "../../worker/playground/model/gallery.ts";
import { isLink, readLink, writeLink } from "../../worker/playground/model/link.ts";
import { PINNED_LINK, PINNED_SKETCH } from "./pinned-link.ts";

const linkOf = (text) => `#v1=${deflateSync(text).toString("base64url")}`;
const refusal = (code, words) => ({ name: "TouringError", code, message: expect.stringMatching(words) });

test("a link of version 1 opens whole", async () => {
  expect(await readLink(PINNED_LINK)).toEqual(PINNED_SKETCH);
});

test("a link is the documented format, both ways", async () => {
  const written = await writeLink(PINNED_SKETCH);
  expect(written).toMatch(/^#v1=[\w-]+$/);
  expect(JSON.parse(inflateSync(Buffer.from(written.slice(4), "base64url")))).toEqual(PINNED_SKETCH);
  expect(await readLink(linkOf(JSON.stringify(PINNED_SKETCH)))).toEqual(PINNED_SKETCH);
});

test("a link keeps the order, the barriers and the ids, and leaves out a map's unseen properties", async () => {
  const disk = { type: "ball", id: 7, center: [0, 0], radius: 1 };
  const problem = {
    regions: [disk],
    order: "free",
    seed: 3,
    obstacles: [disk],
    fence: disk,
    clearance: 2,
    path: true,
  };
  const sketch = { problem, originalLength: 9, race: { sss: 1 }, altitudes: [{ metres: 5, above: "home" }] };
  const properties = { regions: [{ owner: "private" }], obstacles: [null] };
  expect(await readLink(await writeLink({ ...sketch, properties }))).toEqual(sketch);
});

test("any name and any number come back exactly", async () => {
  const number = fc.double({ min: -1e50, max: 1e50, noNaN: true }).map((value) => value + 0);
  const name = fc.oneof(fc.string({ unit: "binary" }), fc.constant("\ud800 lone"));
  const region = fc.record({ type: fc.constant("point"), name, at: fc.tuple(number, number) });
  await fc.assert(
    fc.asyncProperty(name, fc.array(region), async (title, regions) => {
      const sketch = { title, problem: { regions } };
      expect(await readLink(await writeLink(sketch))).toEqual(sketch);
    }),
    { seed: 7, numRuns: 60 },
  );
});

test("every example fits in a link, and so does a problem that the solver refuses", async () => {
  const crossed = {
    regions: [
      {
        type: "polygon",
        vertices: [
          [0, 0],
          [1, 1],
          [1, 0],
          [0, 1],
        ],
      },
    ],
  };
  for (const problem of [
    crossed,
    ...GALLERY.map(({ content }) => content).filter(({ regions }) => regions),
  ]) {
    expect(await readLink(await writeLink({ problem }))).toEqual(JSON.parse(JSON.stringify({ problem })));
  }
});

test("a link survives what mail and chat programs do to it", async () => {
  const broken = `${PINNED_LINK.slice(0, 70)}%0D%0A ${PINNED_LINK.slice(70)}`;
  for (const link of [`${PINNED_LINK}).`, `${PINNED_LINK}==`, PINNED_LINK.replace("=", "%3d"), broken]) {
    expect(await readLink(link)).toEqual(PINNED_SKETCH);
  }
});

test("a link that is cut short anywhere says that it is damaged", async () => {
  for (let length = 3; length < PINNED_LINK.length; length++) {
    const link = PINNED_LINK.slice(0, length);
    expect(isLink(link)).toBe(true);
    await expect(readLink(link)).rejects.toMatchObject(refusal("invalid_file", /damaged/));
  }
});

test("a changed character never opens as another problem", async () => {
  for (let at = 4; at < PINNED_LINK.length; at++) {
    const link = PINNED_LINK.slice(0, at) + (PINNED_LINK[at] === "A" ? "B" : "A") + PINNED_LINK.slice(at + 1);
    const opened = await readLink(link).catch((error) => error);
    expect(opened).toMatchObject(
      opened instanceof Error ? refusal("invalid_file", /damaged/) : PINNED_SKETCH,
    );
  }
});

test("a link of a later version, or one that holds something else, says so", async () => {
  await expect(readLink("#v2=abc")).rejects.toMatchObject(refusal("not_supported", /version 2/));
  for (const text of [
    "null",
    "[]",
    '{"problem":{"regions":[{"type":"blob"}]}}',
    '{"title":7,"problem":{"regions":[]}}',
  ]) {
    await expect(readLink(linkOf(text))).rejects.toMatchObject(refusal("invalid_file", /holds no problem/));
  }
  expect(["", "#", "#top", "#verify"].some(isLink)).toBe(false);
});

test("8 MB is the most that is unpacked, and no link is written that would not open", async () => {
  const ofSize = (bytes) => ({ title: "a".repeat(bytes - 37), problem: { regions: [] } });
  expect(JSON.stringify(ofSize(100))).toHaveLength(100);
  expect((await readLink(await writeLink(ofSize(8e6)))).title).toHaveLength(8e6 - 37);
  const tooLarge = ofSize(8e6 + 1);
  await expect(readLink(linkOf(JSON.stringify(tooLarge)))).rejects.toMatchObject(
    refusal("limit_exceeded", /8 MB/),
  );
  await expect(writeLink(tooLarge)).rejects.toMatchObject(refusal("limit_exceeded", /too large/));
  await expect(writeLink({ problem: { start: [1e60], regions: [] } })).rejects.toMatchObject(
    refusal("out_of_range", /start/),
  );
  const regions = Array.from({ length: 50_000 }, (_, i) => ({
    type: "point",
    at: [Math.sin(i), Math.cos(i)],
  }));
  await expect(writeLink({ problem: { regions } })).rejects.toMatchObject(
    refusal("limit_exceeded", /too large/),
  );
});
