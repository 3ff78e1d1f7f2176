import { readFileSync } from "node:fs";
import { deflateSync } from "node:zlib";
import { expect } from "vitest";
import { readProblem, TouringError } from "../../shared/formats/index.ts";
import { solve } from "../../shared/solver/index.ts";

/** The metres in a degree along the equator of WGS84, which is a geodesic. */
export const DEGREE = (6378137 * Math.PI) / 180;

export const example = (name: string) =>
  readFileSync(new URL(`../../examples/${name}`, import.meta.url), "utf8");

/** A reading but for its work, which depends on how the file was saved. */
export async function contentOf(file, options?) {
  const { work: _, ...content } = await readProblem(file, options);
  return content;
}

export async function lengthOf(file, options?) {
  const tour = solve((await readProblem(file, options)).problem);
  expect(tour.status).toBe("solved");
  return tour.length;
}

export async function refusal(file, options?): Promise<TouringError> {
  const error = await readProblem(file, options).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(TouringError);
  return error;
}

export function polyline(...integers: number[]) {
  let code = "";
  for (const integer of integers) {
    let bits = integer < 0 ? -2 * integer - 1 : 2 * integer;
    for (; bits >= 32; bits >>= 5) code += String.fromCharCode(63 + 32 + (bits & 31));
    code += String.fromCharCode(63 + bits);
  }
  return code;
}

const qr = JSON.stringify({
  taskType: "CLASSIC",
  version: 2,
  t: [
    { z: polyline(622280, 4585350, 1240, 400), n: "Départ" },
    { z: polyline(623910, 4597020, 1810, 2000), n: "Ridge", o: { a1: 180 } },
    { z: polyline(622210, 4578190, 470, 400), n: "Goal" },
  ],
  g: { t: 2 },
});

/** A clean file in each format. Each has a letter beyond ASCII, if the format has names. */
export const SAMPLES = {
  json: example("shapes.json").replace('"disk"', '"Šárka"'),
  xctsk: example("race.xctsk").replace("Launch", "Décollage"),
  "xctsk-qr": `XCTSK:${qr}\n`,
  cup: example("triangle.cup"),
  tsk: `<Task type="RT">
  <Point type="Start"><Waypoint name="Zürich"><Location latitude="47.4" longitude="8.5"/></Waypoint>
    <ObservationZone type="Line" length="4000"/></Point>
  <Point type="Finish"><Waypoint name="Bern"><Location latitude="46.9" longitude="7.5"/></Waypoint>
    <ObservationZone type="Sector" radius="3000" start_radial="350" end_radial="80"/></Point>
</Task>
`,
  igc: `AXXX001
HFDTE010630
C010630090000000000000101Day 1
C0000000N00000000ETAKEOFF
C4400000N01100000EZürich
C4412000N01118000EBirch
C4357000N01136000ECedar
C0000000N00000000ELANDING
LSEEYOU OZ=0,Style=1,R1=500m,A1=180
`,
  cetsp: "10 0 0 2 1\n20 5.5 0 1 1\n\n//Depot is 0, 0, 0\n",
  tsplib:
    "NAME : Köln\nTYPE : TSP\nDIMENSION : 3\nEDGE_WEIGHT_TYPE : EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 3.0e0 0\n3 3 4\nEOF\n",
  plan: example("inspection.plan"),
  wpl: `QGC WPL 110
0\t1\t0\t16\t0\t0\t0\t0\t0\t1\t3\t1
1\t0\t3\t22\t0\t0\t0\t0\t0\t0\t60\t1
2\t0\t3\t16\t0\t12.5\t0\tnan\t0\t1.01\t60\t1
3\t0\t3\t20\t0\t0\t0\t0\t0\t0\t0\t1
`,
  wpml: `<?xml version="1.0" encoding="UTF-8"?>
<kml xmlns="http://www.opengis.net/kml/2.2" xmlns:wpml="http://www.dji.com/wpmz/1.0.2"><Document><Folder>
  <wpml:executeHeightMode>relativeToStartPoint</wpml:executeHeightMode>
  <Placemark><Point><coordinates>1.01,0</coordinates></Point>
    <wpml:index>1</wpml:index><wpml:executeHeight>45.5</wpml:executeHeight></Placemark>
  <Placemark><Point><coordinates>1,0</coordinates></Point>
    <wpml:index>0</wpml:index><wpml:executeHeight>30</wpml:executeHeight></Placemark>
</Folder></Document></kml>
`,
  litchi: `latitude,longitude,altitude(ft),heading(deg),curvesize(ft),actiontype1,actionparam1,altitudemode
0,1,100,0,0,1,0,0
0,1.01,150,0,0,-1,0,1
`,
  geojson: example("fields.geojson").replace("Barley", "Blé"),
  gpx: `<?xml version="1.0" encoding="UTF-8"?>
<gpx version="1.1" xmlns="http://www.topografix.com/GPX/1/1" xmlns:gpxx="urn:garmin">
  <rte><name>Walk</name>
    <rtept lat="0" lon="10"><name>Café</name></rtept>
    <rtept lat="0" lon="10.5"><name>B &amp; C</name><extensions><gpxx:Proximity>400</gpxx:Proximity></extensions></rtept>
  </rte>
</gpx>
`,
  kml: `<?xml version="1.0" encoding="UTF-8"?>
<kml xmlns="http://www.opengis.net/kml/2.2"><Document><name>Farm</name><Folder>
  <Placemark><name><![CDATA[Café <1>]]></name><Point><coordinates>6.2, 45.1, 0</coordinates></Point>
    <ExtendedData><Data name="Radius"><value>0.4km</value></Data></ExtendedData></Placemark>
  <Placemark><MultiGeometry>
    <LineString><coordinates>6,45 6.1,45</coordinates></LineString>
    <Polygon><outerBoundaryIs><LinearRing><coordinates>
      7,45 8,45
      8,46 7,45
    </coordinates></LinearRing></outerBoundaryIs>
    <innerBoundaryIs><LinearRing><coordinates>7.7,45.2 7.8,45.2 7.8,45.3</coordinates></LinearRing></innerBoundaryIs></Polygon>
  </MultiGeometry></Placemark>
</Folder></Document></kml>
`,
  csv: example("disks.csv"),
};

export const PACKED_QR = `XCTSKZ:${deflateSync(qr).toString("base64")}`;
