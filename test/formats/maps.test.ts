import { describe, expect, it } from "vitest";
import { readProblem } from "../../shared/formats/index.ts";
import { contentOf, DEGREE, lengthOf, refusal, SAMPLES } from "./samples.ts";

describe("a mission", () => {
  const item = (command, lon, radius = 0, altitude = 50) => ({
    command,
    frame: 3,
    params: [0, radius, 0, null, 0, lon, altitude],
  });
  const plan = (items, rest = {}) =>
    JSON.stringify({ mission: { plannedHomePosition: [0, 1, 400], items }, ...rest });

  it("leaves home, comes within the acceptance radius and returns", async () => {
    expect(await lengthOf(SAMPLES.wpl)).toBeCloseTo(2 * (DEGREE / 100 - 12.5), 3);
    expect(await lengthOf(plan([item(22, 1), item(16, 1.01, 12.5), item(20, 0)]))).toBeCloseTo(
      2 * (DEGREE / 100 - 12.5),
      3,
    );
  });

  it("gives the radius option to waypoints that have none, and not to the landing", async () => {
    const { problem } = await readProblem(plan([item(16, 2), item(16, 3, 7), item(21, 4)]), { radius: "5m" });
    expect(problem.regions).toMatchObject([{ radius: 5 }, { radius: 7 }, { type: "point", at: [4, 0] }]);
  });

  it("warns of all that it does not use", async () => {
    const survey = {
      complexItemType: "survey",
      TransectStyleComplexItem: { Items: [item(16, 2, 1), item(206, 0)] },
    };
    const items = [
      survey,
      { complexItemType: "StructureScan" },
      item(177, 0),
      item(19, 3),
      item(16, 4, 1, 90),
      item(20, 0),
      item(16, 5),
    ];
    const { problem, warnings } = await readProblem(
      plan(items, { geoFence: { circles: [{}] }, rallyPoints: { points: [[0, 1]] } }),
    );
    expect(problem.regions).toHaveLength(3);
    for (const word of [
      "survey",
      "StructureScan",
      "jump",
      "circling",
      "Altitudes",
      "after the return",
      "geofence",
      "rally",
      "command 206",
    ]) {
      expect(warnings.join()).toContain(word);
    }
  });

  it("reads QGC WPL with spaces, commas, or semicolons and decimal commas", async () => {
    const { wpl } = SAMPLES;
    for (const text of [
      wpl.replaceAll("\t", "  "),
      wpl.replaceAll("\t", ","),
      wpl.replaceAll("\t", ";").replaceAll(".", ","),
    ]) {
      expect(await contentOf(text)).toEqual(await contentOf(wpl));
    }
    expect((await refusal(`${wpl}4\t0\t3`)).path).toBe("line 6");
  });
});

describe("GeoJSON", () => {
  const feature = (type, coordinates, properties = {}) => ({
    type: "Feature",
    properties,
    geometry: { type, coordinates },
  });
  const collection = (features, rest = {}) =>
    JSON.stringify({ type: "FeatureCollection", features, ...rest });

  it("has a region for each feature, and ends by their role", async () => {
    const { problem, ...rest } = await readProblem(SAMPLES.geojson);
    expect(problem.regions.map(({ type }) => type)).toEqual([
      "polygon",
      "ball",
      "polygon",
      "polyline",
      "union",
    ]);
    expect(problem).toMatchObject({ space: "wgs84", start: [5.6, 52.5], end: [5.6015, 52.4982] });
    expect(problem.regions[2].holes).toHaveLength(1);
    expect(rest).toMatchObject({ title: "Soil samples", startName: "Farm", endName: "Gate", warnings: [] });
  });

  it("takes a radius by any usual name, or from the option", async () => {
    const points = [{ radius: 400 }, { RADIUS: "400 m" }, { radius_km: 0.4 }, { radius: null, r: 255 }].map(
      (properties) => feature("Point", [1, 2], properties),
    );
    expect((await readProblem(collection(points), { radius: 400 })).problem.regions).toEqual(
      Array(4).fill({ type: "ball", center: [1, 2], radius: 400 }),
    );
  });

  it("makes one union of nested collections", async () => {
    const inner = {
      type: "GeometryCollection",
      geometries: [
        {
          type: "MultiPoint",
          coordinates: [
            [1, 2],
            [3, 4],
          ],
        },
      ],
    };
    const { problem, warnings } = await readProblem(
      JSON.stringify({ type: "GeometryCollection", geometries: [inner, inner] }),
    );
    expect(problem.regions).toMatchObject([{ type: "union", parts: Array(4).fill({ type: "point" }) }]);
    expect(warnings).toEqual([expect.stringContaining("one region")]);
  });

  it("is a plane if its crs is a map projection, and is refused if it only looks like one", async () => {
    const points = [feature("Point", [500000, 5e6, 1]), feature("Point", [500003, 5000004, 9])];
    expect(
      await lengthOf(collection(points, { crs: { properties: { name: "urn:ogc:def:crs:EPSG::32632" } } })),
    ).toBe(5);
    expect(await refusal(collection(points))).toMatchObject({
      path: "features[0].geometry.coordinates",
      message: expect.stringContaining("euclidean"),
    });
  });

  it("warns of features without geometry and of a radius on a line", async () => {
    const { warnings } = await readProblem(
      collection([
        { type: "Feature", geometry: null },
        feature("Point", [0, 0]),
        feature(
          "LineString",
          [
            [0, 0],
            [1, 1],
          ],
          { radius: 5 },
        ),
      ]),
    );
    expect(warnings).toEqual([
      expect.stringContaining("features[0]"),
      expect.stringContaining("features[2]"),
    ]);
  });

  it("lists at most twenty warnings, and counts the rest", async () => {
    const { warnings } = await readProblem(
      collection([...Array(50).fill({ geometry: null }), feature("Point", [0, 0]), feature("Point", [0, 0])]),
    );
    expect(warnings.slice(20)).toEqual(["30 more warnings not shown."]);
  });
});

describe("GPX", () => {
  it("follows its route, with Garmin's proximity as a radius", async () => {
    expect(await lengthOf(SAMPLES.gpx)).toBeCloseTo(DEGREE / 2 - 400, 2);
    expect((await readProblem(SAMPLES.gpx)).problem.regions[1].name).toBe("B & C");
  });

  it("offers its waypoints and tracks as further tasks", async () => {
    const more =
      '<wpt lat="0" lon="1"/><wpt lat="0" lon="2"/><trk><name>Log</name><trkseg><trkpt lat="0" lon="1"/></trkseg><trkseg><trkpt lat="0" lon="4"/></trkseg></trk>';
    const text = SAMPLES.gpx.replace("<rte>", `${more}<rte>`);
    expect((await readProblem(text)).warnings[0]).toContain('1 "Walk", 2 "waypoints", 3 "Log"');
    expect(await lengthOf(text, { task: "waypoints" })).toBeCloseTo(DEGREE, 2);
    expect(await lengthOf(text, { task: "3" })).toBeCloseTo(3 * DEGREE, 2);
  });
});

describe("KML", () => {
  it("has a region for each placemark", async () => {
    const { problem, title } = await readProblem(SAMPLES.kml);
    expect(title).toBe("Farm");
    expect(problem.regions).toMatchObject([
      { type: "ball", name: "Café <1>", center: [6.2, 45.1], radius: 400 },
      {
        type: "union",
        parts: [
          { type: "segment", from: [6, 45], to: [6.1, 45] },
          { type: "polygon", vertices: { length: 4 }, holes: [{ length: 3 }] },
        ],
      },
    ]);
  });

  it("warns of overlays, links and placemarks with no shape", async () => {
    const { warnings } = await readProblem(
      SAMPLES.kml.replace("</Folder>", "<Placemark/><GroundOverlay/><NetworkLink/></Folder>"),
    );
    expect(warnings.join()).toMatch(/placemark on line 13.*GroundOverlay.*NetworkLink/);
  });

  it("is refused with decimal commas, which would read as other numbers", async () => {
    expect((await refusal(SAMPLES.kml.replace("6.2, 45.1, 0", "6,2,45,1"))).path).toBe("line 3");
  });
});
