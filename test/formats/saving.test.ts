import { deflateSync, gzipSync } from "node:zlib";
import fc from "fast-check";
import { zipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { INPUT_FORMATS, readProblem, TouringError } from "../../shared/formats/index.ts";
import { contentOf, PACKED_QR, refusal, SAMPLES } from "./samples.ts";

const utf16 = (text) => Buffer.from(text, "utf16le");

const WAYS = {
  "as UTF-8 bytes": (text) => Buffer.from(text),
  "with a byte-order mark": (text) => Buffer.from(`\uFEFF${text}`),
  "as text with a byte-order mark": (text) => `\uFEFF${text}`,
  "in UTF-16LE": (text) => utf16(`\uFEFF${text}`),
  "in UTF-16BE": (text) => utf16(`\uFEFF${text}`).swap16(),
  "in UTF-16 with no mark": utf16,
  "in Windows-1252": (text) => Buffer.from(text.replace("Š", "\x8a"), "latin1"),
  "with CRLF": (text) => text.replaceAll("\n", "\r\n"),
  "with CR": (text) => text.replaceAll("\n", "\r"),
  "with empty lines": (text) => `\n\n${text.replaceAll("\n", "\n\n")}`,
  "with Ctrl-Z at its end": (text) => `${text}\x1a`,
  "in a code fence": (text) => `\`\`\`text\n${text}\`\`\`\n`,
  "as a Blob": (text) => new Blob([text]),
  "as an ArrayBuffer": (text) => new TextEncoder().encode(text).buffer,
  gzipped: (text) => gzipSync(text),
  zipped: (text) => zipSync({ "icon.png": new Uint8Array(3), "doc.kml": Buffer.from(text) }),
};

describe("a file as people save it", () => {
  it.each(INPUT_FORMATS)("gives the same problem as a clean %s file", async (format) => {
    const { warnings: _, ...clean } = await contentOf(SAMPLES[format]);
    expect(clean.format).toBe(format);
    for (const [way, save] of Object.entries(WAYS)) {
      const { warnings: _, ...read } = await contentOf(save(SAMPLES[format]));
      expect(read, way).toEqual(clean);
    }
  });

  it("says that it guessed the code page, and takes another as an option", async () => {
    const bytes = Buffer.from("name,x,y\n\xc8rna,1,2\nB,3,4\n", "latin1");
    expect((await readProblem(bytes)).warnings).toEqual([expect.stringContaining("Windows-1252")]);
    const read = await readProblem(bytes, { encoding: "windows-1250" });
    expect([read.problem.regions[0].name, read.warnings]).toEqual(["Črna", []]);
  });

  it("keeps the UTF-8 letters of a file that has one stray byte", async () => {
    const bytes = Buffer.concat([Buffer.from("name,x,y\nCafé,1,2\n"), Buffer.from("Zo\xeb,3,4\n", "latin1")]);
    expect((await readProblem(bytes)).problem.regions.map(({ name }) => name)).toEqual(["Café", "Zoë"]);
  });

  it("follows the encoding that XML declares", async () => {
    const text = SAMPLES.gpx.replace("UTF-8", "windows-1250").replace("Café", "\xc8rna");
    expect((await readProblem(Buffer.from(text, "latin1"))).problem.regions[0].name).toBe("Črna");
  });
});

describe("a faulty file", () => {
  it.each([
    ["", "unknown_format", "", "empty"],
    ["Dear pilots", "unknown_format", "", "not known"],
    ['{"hello":1}', "unknown_format", "", "JSON"],
    ["<html></html>", "unknown_format", "", "html"],
    ['{\n"regions": [\n{},\n]}', "invalid_file", "line 4", "remove the comma"],
    ['{\n// note\n"regions": []}', "invalid_file", "line 2", "no comments"],
    ['{"regions": [\n', "invalid_file", "line 2", "cut short"],
    ['{"start": [0], "regoins": []}', "unknown_field", "regoins", "unknown field"],
    ["\n<gpx>\n<rte>\n</gpx>", "invalid_file", "line 4", "not valid XML"],
    ['<gpx>\n\n<wpt lat="95" lon="3"/></gpx>', "out_of_range", "line 3", "swapped"],
    ["XCTSKZ:AAAA", "invalid_file", "", "damaged"],
    [PACKED_QR.slice(0, 87), "invalid_file", "", "cut short"],
    [zipSync({ "xl/workbook.xml": new Uint8Array(1) }), "unknown_format", "", "save the sheet as CSV"],
  ])("is refused with its place and cause: %#", async (file, code, path, cause) => {
    expect(await refusal(file)).toMatchObject({ code, path, message: expect.stringContaining(cause) });
  });

  it.each([
    [{ raduis: 1 }, "raduis"],
    [{ radius: -1 }, "radius"],
    [{ radius: "1,500" }, "radius"],
    [{ radius: "far" }, "radius"],
    [{ task: 2 }, "task"],
    [{ epsilon: 2 }, "epsilon"],
    [{ encoding: "klingon" }, "encoding"],
    [{ limits: { bytes: 0 } }, "limits.bytes"],
    [{ space: "euclidean" }, "space"],
  ])("or a bad option, such as %j, is refused by name", async (options, path) => {
    expect((await refusal(Buffer.from(SAMPLES.kml), options)).path).toBe(path);
  });
});

describe("the limits", () => {
  const zeros = new Uint8Array(2e6);
  it.each([
    ["bytes", SAMPLES.csv, { bytes: 20 }],
    ["regions", SAMPLES.csv, { regions: 6 }],
    ["regions", SAMPLES.xctsk, { regions: 8 }],
    ["values", SAMPLES.csv, { values: 20 }],
    ["values", SAMPLES.geojson, { values: 20 }],
    ["values", SAMPLES.gpx, { values: 10 }],
    ["values", SAMPLES.wpl, { values: 20 }],
    ["depth", `{"regions":${"[".repeat(1e5)}`, {}],
    ["depth", `<kml>${'<a b="/>">'.repeat(1e5)}`, {}],
    ["inflatedBytes", `XCTSKZ:${deflateSync(zeros).toString("base64")}`, { inflatedBytes: 1e6 }],
    ["inflatedBytes", gzipSync(zeros), { inflatedBytes: 1e6 }],
    ["inflatedBytes", zipSync({ "doc.kml": zeros }), { inflatedBytes: 1e6 }],
  ])("refuse a file past limits.%s, and name it", async (name, file, limits) => {
    expect(await refusal(file, { limits })).toMatchObject({
      code: "limit_exceeded",
      message: expect.stringContaining(`limits.${name}`),
    });
  });

  it("hold for a zip that understates its size", async () => {
    const zip = Buffer.from(zipSync({ "doc.kml": Buffer.from(SAMPLES.kml + " ".repeat(2e6)) }));
    zip.writeUInt32LE(5000, 22);
    zip.writeUInt32LE(5000, zip.lastIndexOf("PK\x01\x02") + 24);
    expect((await refusal(zip, { limits: { inflatedBytes: 1e6 } })).code).toBe("limit_exceeded");
  });

  it("leave the entities that XML declares unexpanded", async () => {
    const text = '<!DOCTYPE gpx [<!ENTITY a "many">]><gpx><wpt lat="1" lon="2"><name>&a;</name></wpt></gpx>';
    expect((await readProblem(text)).problem.regions[0].name).toBe("&a;");
  });
});

describe("a damaged file", () => {
  const runs = Number(process.env.FUZZ_RUNS ?? 150);
  const settings = { seed: 5, numRuns: runs };
  const allFinite = (value) =>
    typeof value === "number"
      ? Number.isFinite(value)
      : typeof value !== "object" || Object.values(value ?? {}).every(allFinite);
  const survives = (file, options = {}) =>
    readProblem(file, { limits: { work: 20_000 }, ...options }).then(
      // The numbers of our own JSON are checked by the solver.
      (read) => read.format === "json" || allFinite(read),
      (error) => error instanceof TouringError || Promise.reject(error),
    );
  const scraps = [
    "",
    '"',
    ",",
    ";",
    "\n",
    "\t",
    "-",
    ".",
    "0",
    "1e999",
    "=",
    "<",
    ">",
    "&",
    "{}",
    "[]",
    "null",
    "__proto__",
    "\nPoint=1,",
    "\nObsZone=1,",
    "\nSTARTS=",
    "\uD800",
  ];
  const edit = fc.tuple(
    fc.nat(4000),
    fc.nat(12),
    fc.oneof(fc.constantFrom(...scraps), fc.string({ maxLength: 3 })),
  );

  it.each([...INPUT_FORMATS.map((format) => [format, SAMPLES[format]]), ["XCTSKZ", PACKED_QR]])(
    "of %s throws nothing but TouringError",
    (_, sample) =>
      fc.assert(
        fc.asyncProperty(
          fc.array(edit, { minLength: 1, maxLength: 4 }),
          fc.option(fc.constantFrom(...INPUT_FORMATS), { nil: undefined, freq: 2 }),
          (edits, format) => {
            const damage = (text, [at, cut, scrap]) =>
              text.slice(0, at % (text.length + 1)) + scrap + text.slice((at % (text.length + 1)) + cut);
            return survives(edits.reduce(damage, sample), edits.length === 4 ? { format } : {});
          },
        ),
        settings,
      ),
  );

  it.each(
    [SAMPLES.json, SAMPLES.xctsk, SAMPLES.plan, SAMPLES.geojson, SAMPLES["xctsk-qr"].slice(6)].map(
      (text, i) => [i, text],
    ),
  )("of JSON with any value in any place throws nothing but TouringError: %i", (_, sample) =>
    fc.assert(
      fc.asyncProperty(fc.nat(150), fc.jsonValue({ maxDepth: 2 }), (place, intruder) => {
        let seen = 0;
        return survives(
          JSON.stringify(JSON.parse(sample), (_, value) => (seen++ === place ? intruder : value)),
        );
      }),
      settings,
    ),
  );

  it("with any bytes changed throws nothing but TouringError", () => {
    const files = [
      gzipSync(SAMPLES.csv),
      zipSync({ "doc.kml": Buffer.from(SAMPLES.kml) }, { mtime: 1e12 }),
      utf16(SAMPLES.cup),
    ];
    return fc.assert(
      fc.asyncProperty(
        fc.constantFrom(...files),
        fc.array(fc.tuple(fc.nat(2000), fc.nat(255)), { maxLength: 4 }),
        (file, changes) => {
          const bytes = Uint8Array.from(file);
          for (const [at, byte] of changes) bytes[at % bytes.length] = byte;
          return survives(bytes);
        },
      ),
      { ...settings, numRuns: 3 * runs },
    );
  });
});
