import { describe, expect, it } from "vitest";
import { readProblem } from "../../shared/formats/index.ts";
import { contentOf, DEGREE, lengthOf, refusal, SAMPLES } from "./samples.ts";

/** A, B and C lie on the equator, 3 minutes apart. N is north of B. So near, the earth is flat to 1 cm. */
const WAYPOINTS = `name,code,country,lat,lon,elev,style
"A",AA,,0000.000N,00003.000W,0m,1
"B",,,0000.000N,00000.000E,0m,1
"C",,,0000.000N,00003.000E,0m,1
"N",,,0003.000N,00000.000E,0m,1
-----Related Tasks-----
`;
const STEP = DEGREE / 20;
const NORTH = STEP * (1 - 1 / 298.257223563) ** 2;

const task = (points: string, ...rows: string[]) =>
  `${WAYPOINTS}"T","",${[...points].join()},""\n${rows.join("\n")}\n`;
const namesOf = async (rows, options?) =>
  (await readProblem(WAYPOINTS + rows, options)).problem.regions.map(({ name }) => name).join("");

describe("the zones of a .cup task", () => {
  it("touch a cylinder at its edge", async () => {
    expect(await lengthOf(task("ABA", "ObsZone=1,Style=1,R1=0.5nm,A1=180"))).toBeCloseTo(2 * (STEP - 926), 1);
  });

  it("put a symmetric sector behind its turnpoint", async () => {
    const text = task("ABN", "ObsZone=1,Style=1,R1=3km,A1=45");
    expect((await readProblem(text)).problem.regions[1]).toMatchObject({ type: "sector", from: 90, to: 180 });
    expect(await lengthOf(text)).toBeCloseTo(STEP + NORTH, 1);
  });

  it("choose the straight edge of a sector", async () => {
    // The sector faces north-west, and its edge at 300° is 30° off the line to A.
    const text = task("AB", "ObsZone=1,Style=0,R1=10km,A1=15,A12=135");
    expect(await lengthOf(text)).toBeCloseTo(STEP / 2, 1);
  });

  it("choose the circle of a keyhole, or its straight edge", async () => {
    const keyhole = "R1=10km,A1=15,R2=500m,A2=180";
    expect(await lengthOf(task("ABA", `ObsZone=1,Style=1,${keyhole}`))).toBeCloseTo(2 * (STEP - 500), 1);
    expect(await lengthOf(task("AB", `ObsZone=1,Style=0,A12=135,${keyhole}`))).toBeCloseTo(STEP / 2, 1);
    expect(await lengthOf(task("AB", "ObsZone=1,Style=0,A12=135,R1=500,A1=180,R2=10km,A2=15"))).toBeCloseTo(
      STEP / 2,
      1,
    );
  });

  it("leave out the middle of a sector with an inner radius", async () => {
    const nearCorner = Math.hypot(STEP + 2000 * Math.cos(Math.PI / 6), 1000);
    expect(await lengthOf(task("AB", "ObsZone=1,Style=3,R1=9km,A1=30,R2=2km"))).toBeCloseTo(nearCorner, 1);
  });

  it("choose the inside of a line, or its end", async () => {
    const slanted = (half) => task("AB", `ObsZone=1,Style=0,A12=30,R1=${half},Line=1`);
    expect(await lengthOf(slanted("9km"))).toBeCloseTo(STEP / 2, 1);
    expect(await lengthOf(slanted("1km"))).toBeCloseTo(
      Math.hypot(STEP - 1000 * Math.cos(Math.PI / 6), 500),
      1,
    );
  });

  it("set start and finish lines square to their legs", async () => {
    const text = task("AC", "ObsZone=0,Style=2,R1=2km,Line=1", "obszone=1, style=3, r1=2km, line=1");
    expect(await lengthOf(text)).toBeCloseTo(2 * STEP, 1);
  });

  it("face away from the start, and look past a repeated point", async () => {
    const { regions } = (
      await readProblem(task("NAABC", "ObsZone=1,Style=2,R1=1km,A1=10", "ObsZone=3,Style=4,R1=1km,A1=10"))
    ).problem;
    expect([regions[1], regions[3]]).toMatchObject([
      { from: 260, to: 280 },
      { from: 170, to: 190 },
    ]);
  });

  it("are the radius option where the file has none", async () => {
    expect(await lengthOf(task("AC"), { radius: 400 })).toBeCloseTo(2 * STEP - 800, 1);
    expect((await readProblem(task("AC"))).warnings.join()).toMatch(
      /No zone is given for 2.*scored between the centres/,
    );
  });

  it("offer each of several starts", async () => {
    expect(await lengthOf(task("AC", "STARTS=A,B,N"))).toBeCloseTo(STEP, 1);
  });
});

describe("the row of a .cup task", () => {
  it.each([
    '"T","N","A","B","C","N"',
    ',"N","A","B","C","N",',
    '"T","???","A","B","C","???"',
    "T,,A,B,C,,,,",
    '"T","N","A","B","C",""',
    "T,N,A,B,C,N,,,",
    "T,N,aa,b,C\nObsZone=2,R1=1",
    "T,A,B,C\nObsZone=2,R1=1",
    'T,N,A,other,C,N\nPoint=2,"B",,,0100.000N,00100.000E,0m,1',
  ])("has its take-off and landing set aside: %j", async (row) => {
    expect(await namesOf(row)).toBe("ABC");
  });

  it("is the first with a warning, or the one chosen by number or name", async () => {
    const rows = "One,,A,B,\nTwo,,B,C,\n";
    expect((await readProblem(WAYPOINTS + rows)).warnings[0]).toContain('1 "One", 2 "Two"');
    expect([
      await namesOf(rows),
      await namesOf(rows, { task: 2 }),
      await namesOf(rows, { task: "two" }),
    ]).toEqual(["AB", "BC", "BC"]);
    expect((await refusal(WAYPOINTS + rows, { task: 3 })).message).toContain('2 "Two"');
  });

  it("reads the same from a spreadsheet with semicolons and decimal commas", async () => {
    const saved = `Club tasks\n${SAMPLES.cup.replaceAll('"', "").replaceAll(",", ";").replaceAll(".", ",")}`;
    expect(await contentOf(saved)).toEqual(await contentOf(SAMPLES.cup));
  });

  it.each([
    [task("AX"), "line 7", 'no waypoint is named "X"'],
    [task("AB", "ObsZone=2,R1=1km", "ObsZone=7,R1=1km"), "line 9", "not among"],
    [task("AB", "ObsZone=1,R1=1,5km"), "line 8", "key=value"],
    [task("AB", "ObsZone=1,Style=9,R1=1km"), "line 8", '"9"'],
    [task("AB").replace('"C"', '"B"'), "line 7", "line 3 and line 4"],
  ])("is refused with the line and the cause: %#", async (text, path, cause) => {
    expect(await refusal(text)).toMatchObject({ path, message: expect.stringContaining(cause) });
  });
});

it("an XCSoar task has whole lengths for lines and radials for sectors", async () => {
  const text = SAMPLES.tsk
    .replace('"47.4" longitude="8.5"', '"0" longitude="0"')
    .replace('"46.9" longitude="7.5"', '"0" longitude="1"');
  const [line, sector] = (await readProblem(text)).problem.regions;
  expect(Math.abs(line.from[1] - line.to[1]) * 20 * NORTH).toBeCloseTo(4000, 1);
  expect(sector).toEqual({ type: "sector", name: "Bern", center: [1, 0], radius: 3000, from: 350, to: 80 });
});
