import { zipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { readProblem } from "../../shared/formats/index.ts";
import { contentOf, DEGREE, example, lengthOf, polyline, refusal, SAMPLES } from "./samples.ts";

describe("a race's start and times", () => {
  const times = {
    timing: "elapsed-time",
    gates: ["09:30:00Z", "12:45:00Z"],
    launchOpens: "09:00:00Z",
    deadline: "17:00:00Z",
  };

  it("come from a file", async () => {
    const turnpoints = ["TAKEOFF", "SSS", undefined, "ESS", undefined].map((type, i) => ({
      type,
      radius: 400,
      waypoint: { lat: 0, lon: i / 10 },
    }));
    const { race, warnings } = await readProblem(
      JSON.stringify({
        turnpoints,
        takeoff: { timeOpen: "09:00:00Z", timeClose: "noon" },
        sss: { type: "ELAPSED-TIME", timeGates: ["9:30:00Z", "12:45Z"] },
        goal: { deadline: "17:00:00Z" },
      }),
    );
    expect(race).toEqual({ sss: 1, ess: 3, ...times });
    expect(warnings).toEqual([expect.stringContaining('"noon"')]);
  });

  it("come from QR text", async () => {
    const t = [1, 2, 3].map((type) => ({ z: polyline(type * 1e4, 0, 0, 400), t: type }));
    const task = {
      t,
      s: { g: times.gates, t: 2 },
      g: { d: times.deadline },
      to: times.launchOpens,
      tc: null,
    };
    expect((await readProblem(`XCTSK:${JSON.stringify(task)}`)).race).toEqual({ sss: 1, ess: 2, ...times });
  });
});

describe("a zone that counts when it is crossed", () => {
  const point = (type, metres, zone, more = "") =>
    `<Point type="${type}" ${more}><Waypoint name="P"><Location latitude="0" longitude="${metres / DEGREE}"/></Waypoint><ObservationZone ${zone}/></Point>`;
  const cylinder = (radius) => `type="Cylinder" radius="${radius}"`;
  const task = (...points) => `<Task>${points.join("")}</Task>`;

  it("is left again by a path that comes to its finish from within", async () => {
    const text = task(
      point("Start", 0, cylinder(0)),
      point("Turn", 9000, cylinder(0)),
      point("Finish", 10000, cylinder(3000)),
    );
    expect(await lengthOf(text)).toBeCloseTo(9000 + 2000, 1);
  });

  it("may be a turnpoint that scores on exit", async () => {
    const around = (more) =>
      task(
        point("Start", 0, cylinder(0)),
        point("Turn", 0, cylinder(5000), more),
        point("Finish", 0, cylinder(0)),
      );
    expect([await lengthOf(around("")), await lengthOf(around('score_exit="1"'))]).toEqual([
      0,
      expect.closeTo(10000, 1),
    ]);
  });

  it("may be a sector, by a straight edge", async () => {
    const sector = 'type="Sector" radius="9000" start_radial="60" end_radial="120"';
    expect(await lengthOf(task(point("Start", 0, sector), point("Finish", 2000, cylinder(0))))).toBeCloseTo(
      1000,
      1,
    );
  });
});

it("a ring keeps the sector that reaches into its middle", async () => {
  const text = (inner) =>
    `"A",,,0000.000N,00000.000E\n-----Related Tasks-----\n"T","","A","A","A",""\nObsZone=1,Style=0,R1=9km,A1=180,R2=4km,A2=${inner}`;
  expect([await lengthOf(text(0)), await lengthOf(text(20))]).toEqual([
    expect.closeTo(8000, 1),
    expect.closeTo(0, 1),
  ]);
});

describe("an IGC log", () => {
  const log = (...lines) =>
    `AXCS001\nHFDTEDATE:010630,01\n${lines.join("\n")}\nB1101355206343N00006198WA0058700558\n`;
  const header = (count) => `C0106300900000000000001${count}`;
  const [A, B, C] = ["A", "B", "C"].map((name, i) => `C0000000N00${i + 1}00000E${name}`);
  const FIELD = "C0100000N00100000EField";

  it.each([
    [[header("01"), FIELD, A, B, C, FIELD]],
    [[header("01"), A, B, C]],
    [[header("07"), "C0000000N00000000E", A, B, C, "C0100000N00100000ELANDING"]],
    [[header("00"), A, C, `LCU::${header("01")}`, ...[FIELD, A, B, C, FIELD].map((line) => `LCU::${line}`)]],
  ])("gives the course between take-off and landing: %#", async (lines) => {
    const { problem, warnings } = await readProblem(log(...lines));
    expect(problem.regions.map(({ name }) => name).join("")).toBe("ABC");
    expect(warnings.join()).toContain("not the flight");
  });

  it("has zones from its area fields and from SeeYou's comments", async () => {
    const area = B.replace("EB", "E00120000032000122000182000B");
    const { problem } = await readProblem(
      log(
        header("01"),
        A,
        area,
        C,
        "LSEEYOU OZ=-1,Style=2,SpeedStyle=0,R1=5000m,A1=180,Line=1",
        "LXNAOZN=1,Style=3,R1=3000.0m,A1=180.0,R2=0.0m",
      ),
    );
    expect(problem.regions).toMatchObject([
      { type: "segment" },
      { type: "sector", name: "B", innerRadius: 12000, radius: 32000, from: 122, to: 182 },
      { type: "ball", radius: 3000 },
    ]);
  });

  it("is refused if it declares nothing", async () => {
    expect((await refusal(log())).message).toContain("declares no task");
  });
});

it("CUPX is two archives, with the pictures first", async () => {
  const pictures = zipSync({ "Pics/a.jpg": new Uint8Array(5000) });
  const file = Buffer.concat([pictures, zipSync({ "POINTS.CUP": Buffer.from(example("triangle.cup")) })]);
  expect(await contentOf(file)).toEqual(await contentOf(example("triangle.cup")));
});

describe("a benchmark instance", () => {
  it("of TSPLIB is a loop in any order, unless the order is given", async () => {
    const text = "DIMENSION: 4\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 4 3\n3 4 0\n4 0 3\n";
    expect([await lengthOf(text), await lengthOf(text, { order: "given" })]).toEqual([14, 16]);
  });

  it("of type GEO has latitudes first, in degrees and minutes", async () => {
    const { problem } = await readProblem(
      "EDGE_WEIGHT_TYPE : GEO\nNODE_COORD_SECTION\n1 -16.30 96.45\n2 0 0\nEOF",
    );
    expect(problem.regions[0].at).toEqual([expect.closeTo(96.75, 9), expect.closeTo(-16.5, 9)]);
  });

  it.each([
    [SAMPLES.tsplib.replace("EUC_2D", "MAN_2D"), "MAN_2D"],
    [SAMPLES.tsplib.replace("3 3 4\n", ""), "cut short"],
    ["EDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_SECTION\n0 1\n1 0\n", "NODE_COORD_SECTION"],
  ])("is refused if its lengths would mean nothing: %#", async (text, cause) => {
    expect((await refusal(text)).message).toContain(cause);
  });

  it("of disks may have heights, or no depot", async () => {
    expect(await lengthOf("3 0 4 1 12\n//Depot is 0, 0, 0\n//Max demand = 12\n")).toBeCloseTo(8, 4);
    expect(await lengthOf("0 0 0 1\n10 0 0 2\n")).toBeCloseTo(14, 4);
  });
});

it.each([
  [Buffer.from([0, 0, 0x27, 0x0a, 0, 0, 0, 0]), /shapefile.*GeoJSON/],
  [zipSync({ "readme.txt": Buffer.from("1,2"), "wards.shp": new Uint8Array(9) }), /shapefile.*GeoJSON/],
  [Buffer.from("d0cf11e0a1b11ae1", "hex"), /workbook.*CSV/],
  [zipSync({ mimetype: new Uint8Array(1), "content.xml": new Uint8Array(1) }), /workbook.*CSV/],
  ['<?xml version="1.0"?><lk-task type="Race"/>', /LK8000.*CUP/],
  ['<Fs version="3.4"><FsCompetition/></Fs>', /FS.*xctsk/],
  ["OziExplorer Waypoint File Version 1.1\nWGS 84\n1,A01,46.1,7.2,,0", /WPT.*CUP/],
  ["$FormatGEO\nA01 N 46 01 02.00 E 007 01 02.00 900", /WPT.*CUP/],
  ["G  WGS 84\nU  1\nW  A01 A 46.1ºN 7.2ºE 27-MAR-62 00:00:00 900.0", /WPT.*CUP/],
  ["* Airspace\nAC D\nAN Town\nDP 46:00:00 N 007:00:00 E", /OpenAir.*obstacle/],
  ['{"type":"Topology","objects":{}}', /TopoJSON.*GeoJSON/],
])("a format that is known and not read is named, with what to export: %#", async (file, message) => {
  expect(await refusal(file)).toMatchObject({
    code: "unknown_format",
    message: expect.stringMatching(message),
  });
});
