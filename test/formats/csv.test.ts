import { describe, expect, it } from "vitest";
import { readProblem } from "../../shared/formats/index.ts";
import { refusal } from "./samples.ts";

const ball = (center, radius, name?) => ({ type: "ball", center, radius, name });
const regionsOf = async (text, options?) => (await readProblem(text, options)).problem.regions;

describe("a table", () => {
  it.each([
    "name,lat,lon,radius\nA,46.5,-7.25,400\nB,-33.75,151.125,2500",
    "NAME\tLatitude\tLNG\tR\nA\t46.5\t-7.25\t400\nB\t-33.75\t151.125\t2500",
    "Name;Lat;Lon;Radius\nA;46,5;-7,25;400\nB;-33,75;151,125;2.500",
    'name,lat,lon,radius\nA,"46,5","-7,25",400m\nB,"-33,75","151,125","2,5 km"',
    'name, lat, lon, radius\n"A", 46.5, −7.25, 400\n"B", -33.75, 151.125, "2,500"',
    'Task 3, "day two"\n\nsep=;\nlon;lat;name;Radius (km);\n;;;;\n-7.25;46.5;A;0.4;\n# far\n151.125;-33.75;B;2500m;',
    "name,lat,lon,radius\n,deg,deg,km\nA,46.5,352.75,0.4\nname,lat,lon,radius\nB,-33.75,151.125,2.5",
    `name|lat|lon|radius_m\nA|46°30'N|7°15'0"W|400\nB|S 33 45.0|15107.500E|2500`,
  ])("reads the same however it is written: %#", async (text) => {
    const { problem, warnings } = await readProblem(text);
    expect(problem).toEqual({
      space: "wgs84",
      regions: [ball([-7.25, 46.5], 400, "A"), ball([151.125, -33.75], 2500, "B")],
    });
    expect(warnings).toEqual([]);
  });

  it("has as many dimensions as it has coordinates", async () => {
    expect(await regionsOf("z,y,x,r\n3,2,1,4")).toEqual([ball([1, 2, 3], 4)]);
    expect(await regionsOf("x1,x2,x3,x4,r\n1,2,3,4,5")).toEqual([ball([1, 2, 3, 4], 5)]);
  });

  it("keeps the unit of its first coordinate in the plane", async () => {
    expect(await regionsOf("x (mm),y (mm),r\n1,2,3cm\n4,5,", { radius: "1m" })).toEqual([
      ball([1, 2], 30),
      ball([4, 5], 1000),
    ]);
  });

  it("takes the radius option only where the radius is blank", async () => {
    expect(await regionsOf("x,y,r\n1,2,0\n3,4,\n5,6,7", { radius: 9 })).toEqual([
      { type: "point", at: [1, 2] },
      ball([3, 4], 9),
      ball([5, 6], 7),
    ]);
  });

  it("reads x and y as degrees if told that the space is the earth", async () => {
    expect((await readProblem("x,y\n7,46\n8,47", { space: "fai-sphere" })).problem).toMatchObject({
      space: "fai-sphere",
      regions: [{ at: [7, 46] }, { at: [8, 47] }],
    });
  });

  it("takes fixed ends from a role column", async () => {
    expect(await readProblem("name,x,y,role\nA,0,0,Start\nB,1,2,\nC,3,4,end", { radius: 1 })).toMatchObject({
      problem: { start: [0, 0], end: [3, 4], regions: [ball([1, 2], 1, "B")] },
      startName: "A",
      warnings: [],
    });
  });

  it("asks for the decimal mark only where nothing tells it", async () => {
    expect(await regionsOf("x;y;r\n1,500;2;3")).toEqual([ball([1.5, 2], 3)]);
    expect(await regionsOf("x;y;r\n1.500;2.25;3")).toEqual([ball([1.5, 2.25], 3)]);
    for (const text of ["x;y;r\n1.500;2;3", 'x,y,r\n"1,500",2,3']) {
      expect(await refusal(text)).toMatchObject({ code: "ambiguous_file", path: "line 2" });
    }
    expect(await regionsOf("x;y;r\n1.500;2;3", { decimal: "comma" })).toEqual([ball([1500, 2], 3)]);
  });

  it("warns of each column and row that it leaves out", async () => {
    const { problem, warnings } = await readProblem(
      "7,8\nname,x,y,depth\nA,1,2,3\nB,,,\nC,4,5,6\nTotal,5,7,9",
    );
    expect(problem.regions.map(({ name }) => name)).toEqual(["A", "C"]);
    expect(warnings.join("\n")).toMatch(/line 4, "B".*\n.*line 6, "Total".*\n.*"depth".*\n.*line 1/);
  });

  it.each([
    ["1,2,3\n4,5,6", "line 1", "no header"],
    ["x,y,X\n1,2,3", "line 1", "both give the x"],
    ["x,y\n1,5,2,5", "line 2", "4 cells under 2 headings"],
    ['name,x,y\n"two\nlines",1,2\nB,n/a,2', "line 4", '"n/a"'],
    ["x,y\n1,", "line 2", "found nothing"],
    ["x,y\n0x10,1", "line 2", '"0x10"'],
    ["x,y,r\n1,2,3 furlongs", "line 2", "furlongs"],
    ["x,y,r\n1,2,-3", "line 2", "0 or more"],
    ['name,x,y\n"A,1,2\n"B",3,4\n', "line 2", "quote"],
    ["lat,lon\n7E,46N", "line 2", "a latitude"],
    ["lat,lon\n46 61,7", "line 2", "a latitude"],
  ])("is refused with the line and the cause: %j", async (text, path, cause) => {
    expect(await refusal(text)).toMatchObject({ path, message: expect.stringContaining(cause) });
  });
});
