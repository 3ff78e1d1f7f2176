import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { fromGeoJSON, readProblem } from "../../shared/formats/index.ts";
import { solve } from "../../shared/solver/index.ts";
import { contentOf, DEGREE, lengthOf, refusal } from "./samples.ts";

const pairs = (text) => text.split(",").map((pair) => pair.trim().split(" ").map(Number));
const feature = (type, coordinates, properties = {}) => ({
  type: "Feature",
  properties,
  geometry: { type, coordinates },
});
const SQUARE = "0 0, 0.001 0, 0.001 0.001, 0 0.001, 0 0";

describe("roles", () => {
  const ROWS = [
    ["Start", "POINT (0.002 0)", ""],
    ["No-Fly", `POLYGON ((${SQUARE}))`, ""],
    ["obstacle", "POINT (0.003 0.003)", "20"],
    ["fence", `LINESTRING (${SQUARE.replaceAll("0.001", "0.01")})`, ""],
    ["depot", "POINT (0.004 0)", ""],
  ];
  const coordinatesOf = (wkt) => pairs(wkt.replace(/[A-Z()]/g, ""));
  const geoJson = ([role, wkt, radius]) => {
    const points = coordinatesOf(wkt);
    const [type, coordinates] = {
      POI: ["Point", points[0]],
      POL: ["Polygon", [points]],
      LIN: ["LineString", points],
    }[wkt.slice(0, 3)];
    return feature(type, coordinates, { Role: role, radius });
  };
  const placemark = ([role, wkt, radius]) => {
    const list = `<coordinates>${coordinatesOf(wkt).join(" ")}</coordinates>`;
    const shape = {
      POI: `<Point>${list}</Point>`,
      POL: `<Polygon><outerBoundaryIs><LinearRing>${list}</LinearRing></outerBoundaryIs></Polygon>`,
      LIN: `<LineString>${list}</LineString>`,
    }[wkt.slice(0, 3)];
    return `<Placemark><ExtendedData><Data name="role"><value>${role}</value></Data><SimpleData name="radius">${radius}</SimpleData></ExtendedData>${shape}</Placemark>`;
  };

  it.each([
    ["GeoJSON", JSON.stringify({ features: ROWS.map(geoJson) })],
    ["KML", `<kml>${ROWS.map(placemark).join("")}</kml>`],
    ["a table", `role;WKT;radius\n${ROWS.map((row) => row.join(";")).join("\n")}`],
  ])("make obstacles, a fence and a start in %s, and an unknown one gets a warning", async (_, text) => {
    const { problem, warnings } = await readProblem(text, {
      radius: 5,
      clearance: "0.01km",
      order: "free",
      seed: 3,
    });
    expect(problem).toEqual({
      space: "wgs84",
      start: [0.002, 0],
      regions: [{ type: "ball", center: [0.004, 0], radius: 5 }],
      obstacles: [
        { type: "polygon", vertices: pairs(SQUARE) },
        { type: "ball", center: [0.003, 0.003], radius: 20 },
      ],
      fence: { type: "polygon", vertices: pairs(SQUARE.replaceAll("0.001", "0.01")) },
      clearance: 10,
      order: "free",
      seed: 3,
    });
    expect(warnings.join()).toContain('The role "depot" is not known');
  });

  it("refuse an obstacle with no inside, which the path would cross", async () => {
    expect(await refusal("x,y,role\n0,0,\n1,1,obstacle\n", { radius: 1 })).toMatchObject({
      path: "line 3",
      message: expect.stringContaining("point with a radius"),
    });
  });

  it("take the clearance in the unit of a table's coordinates", async () => {
    const { problem } = await readProblem("x (km),y (km),r,role\n0,0,,\n5,0,,\n2,0,1,no fly\n", {
      clearance: "250m",
    });
    expect(problem.clearance).toBe(0.25);
  });
});

describe("a flawed polygon", () => {
  const windingOf = (ring, [x, y]) =>
    ring.reduce((sum, [ax, ay], i) => {
      const [bx, by] = ring.at(i - 1);
      return ay > y !== by > y && x < ax + ((bx - ax) * (y - ay)) / (by - ay)
        ? sum + Math.sign(by - ay)
        : sum;
    }, 0);
  const isWithin = (rings, point) => rings.filter((ring) => windingOf(ring, point) !== 0).length % 2 === 1;

  it("becomes the places within an odd number of its rings, and solve takes it", () => {
    const corner = fc.tuple(fc.integer({ min: 0, max: 9 }), fc.integer({ min: 0, max: 9 }));
    const rings = fc.array(fc.uniqueArray(corner, { minLength: 4, maxLength: 7, selector: String }), {
      minLength: 1,
      maxLength: 2,
    });
    const probes = Array.from({ length: 81 }, (_, k) => [(k % 9) + 0.3137, Math.floor(k / 9) + 0.5771]);
    fc.assert(
      fc.property(rings, fc.constantFrom(undefined, [11, 44], [179.9996, -17]), (given, origin) => {
        const place = (point) => (origin ? point.map((value, k) => origin[k] + value / 1e4) : point);
        const back = (point) =>
          origin ? point.map((value, k) => ((value - origin[k] + 540) % 360) * 1e4 - 180e4) : point;
        const polygon = { type: "Polygon", coordinates: given.map((ring) => ring.map(place)) };
        const { problem } = fromGeoJSON(polygon, { space: origin ? "wgs84" : "euclidean" });
        expect(solve(problem).length).toBe(0);
        const parts = problem.regions[0].parts ?? problem.regions;
        const mended = parts.map(({ vertices, holes = [] }) =>
          [vertices, ...holes].map((ring) => ring.map(back)),
        );
        for (const probe of probes)
          expect(mended.some((part) => isWithin(part, probe))).toBe(isWithin(given, probe));
      }),
      { seed: 1, numRuns: 120 },
    );
  });

  it("is refused if it is only a cloud of points", async () => {
    const cloud = Array.from({ length: 400 }, (_, i) => [Math.sin(i * i), Math.cos(i * i * i)]);
    const text = JSON.stringify(feature("Polygon", [cloud], { name: "Wells" }));
    expect((await refusal(text, { space: "euclidean" })).message).toMatch(
      /"Wells" crosses itself past repair/,
    );
  });

  it("loses a ring that is too short, with a warning", () => {
    const { problem, warnings } = fromGeoJSON([
      feature("MultiPolygon", [[pairs(SQUARE), pairs("0 0, 1 1")], []], { name: "Ward" }),
      feature("Polygon", [[]], { name: "Gone" }),
      feature("Point", [1, 1]),
    ]);
    expect(problem.regions[0]).toEqual({ type: "polygon", vertices: pairs(SQUARE), name: "Ward" });
    expect(warnings).toEqual([expect.stringContaining('"Ward"'), expect.stringContaining('"Gone"')]);
  });
});

describe("a long edge", () => {
  it("is straight in longitude and latitude in GeoJSON, to within epsilon", async () => {
    // The start lies on the straight line, and 60 km from the geodesic.
    const start = feature("Point", [10.37, 50.185], { role: "start" });
    const line = feature("LineString", pairs("0 45, 20 55"));
    const end = feature("Point", [10.37, 49], { role: "end" });
    const direct = await lengthOf(JSON.stringify([start, end]));
    const onLine = (epsilon) => {
      const { regions, start: at } = fromGeoJSON([start, line, end], { epsilon }).problem;
      return solve({ space: "wgs84", start: at, regions }).length;
    };
    expect(onLine(1e-5)).toBeLessThan(1e-5 * direct);
    expect(onLine(1e-2)).toBeLessThan(1e-2 * direct);
  });

  it("is cut alike from both sides, so that neighbours still share it", () => {
    const rings = ["0 50, 7 51, 3 55", "7 51, 0 50, 3 45"].map((ring) => feature("Polygon", [pairs(ring)]));
    const [north, south] = fromGeoJSON(rings).problem.regions.map(({ vertices }) => vertices.map(String));
    const shared = north.slice(0, north.indexOf("7,51") + 1);
    expect(shared.length).toBeGreaterThan(10);
    expect(south.slice(0, shared.length)).toEqual(shared.reverse());
  });

  it("stays whole along a meridian or the equator", () => {
    expect(
      fromGeoJSON(feature("LineString", pairs("5 40, 5 0, 15 0"))).problem.regions[0].vertices,
    ).toHaveLength(3);
  });
});

describe("a table", () => {
  it.each([
    "lat,NS,lon,EW\n31.5,s,6.325E+01,w",
    "N/S,Latitude,E/W,Longitude\nSouth,-31.5,West,63.25",
    "GPSLatitude,GPSLongitude,name,GPSLatitudeRef,GPSLongitudeRef\n31.5,63.25,,S,W",
    "lat,,lon,\n3130.000,S,06315.000,W",
    "Latitude (°S),Longitude (°W)\n31.5,63.25",
    "lat_n,lon_e\n-31.5,-63.25",
  ])("has its signs from letters beside the numbers: %j", async (text) => {
    expect((await readProblem(text)).problem.regions[0].at).toEqual([-63.25, -31.5]);
  });

  it.each(["lat,N/S,lon,E/W\n31,N,63,O", "lat,N/S,lon,E/W\n-31,N,63,E"])(
    "is refused if a letter is in doubt: %j",
    async (text) => {
      expect((await refusal(text)).path).toBe("line 2");
    },
  );

  it("keeps its signs beside a column that only looks like a hemisphere", async () => {
    expect((await readProblem("lat,lon,facing,lat_ref\n31,63,S,30")).problem.regions[0].at).toEqual([63, 31]);
  });

  it("is not suspected of degrees for plain small numbers", async () => {
    for (const rows of ["0.12345,0.98765\n0.87654,0.01234", "40,50\n41,52", "10.5,3.5\n22.5,14"]) {
      expect((await readProblem(`x,y\n${rows}`)).warnings).toEqual([]);
    }
  });

  it("takes WKT with heights, measures and a system", async () => {
    const rows = ["POINT Z (1 0 30)", "point(2 0 30)", "MULTIPOINTM((3 0 7),(9 0 7))", "POLYGON EMPTY"];
    const text = `geom\n${rows.map((row) => `"SRID=4326;${row}"`).join("\n")}`;
    expect(await lengthOf(text)).toBeCloseTo(2 * DEGREE, 2);
    expect((await readProblem(text)).warnings.join()).toMatch(/Altitudes.*Left out line 5/);
    expect(await lengthOf("WKT\nPOINT (500000 0)\nPOINT (500003 4)")).toBe(5);
  });

  it.each(["POINT (1x 2)", "POINT (1 2) POINT (3 4)", "POINT (1)", "POLYGON ((1 2"])(
    "refuses the WKT %s",
    async (wkt) => {
      expect((await refusal(`name,wkt\nA,POINT (0 0)\nB,${wkt}`)).path).toBe("line 3");
    },
  );
});

it("KML may be bare placemarks, and its tracks are further tasks", async () => {
  const point = (lon) => `<Placemark><Point><coordinates>${lon},0</coordinates></Point></Placemark>\n`;
  const track = "<gx:Track><gx:coord>0 0 0</gx:coord><gx:coord/><gx:coord>3 0 0</gx:coord></gx:Track>";
  const text = `${point(1)}<Placemark><name>Log</name><gx:MultiTrack>${track}</gx:MultiTrack></Placemark>${point(2)}`;
  expect((await readProblem(text)).warnings).toEqual([expect.stringContaining('1 "placemarks", 2 "Log"')]);
  expect(await lengthOf(text)).toBeCloseTo(DEGREE, 2);
  expect(await lengthOf(text, { task: "Log" })).toBeCloseTo(3 * DEGREE, 2);
});

describe("altitudes", () => {
  const point = (mode) =>
    `<Placemark><Point><altitudeMode>${mode}</altitudeMode><coordinates>1,2,30</coordinates></Point></Placemark>`;

  it.each([
    ["lat,lon,Alt (ft)\n1,2,100\n1,3,", [{ metres: 30.48, above: "home" }, null]],
    ["lat,lon,altitude AMSL\n1,2,30", [{ metres: 30, above: "sea" }]],
    [
      JSON.stringify([feature("Point", [1, 2, 30]), feature("Point", [1, 2], { height_agl: 30 })]),
      [
        { metres: 30, above: "sea" },
        { metres: 30, above: "ground" },
      ],
    ],
    [
      `<kml>${["absolute", "relativeToGround", "clampToGround"].map(point).join("")}</kml>`,
      [{ metres: 30, above: "sea" }, { metres: 30, above: "ground" }, null],
    ],
  ])("are kept for a mission, with a warning that no length has them: %#", async (text, altitudes) => {
    const read = await contentOf(text);
    expect(read.altitudes).toEqual(altitudes);
    expect(read.warnings.join()).toContain("Altitudes are not used");
  });
});
