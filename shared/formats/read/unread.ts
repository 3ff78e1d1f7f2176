/** The formats that we know and do not read, and what to export instead. */
import { errorAt, type TouringError } from "../../error.ts";

const SHAPEFILE = "a shapefile; export the layer as GeoJSON, in WGS 84";
const WORKBOOK = "a workbook; save the sheet as CSV";
const LAYER = "export the layer as GeoJSON, in WGS 84";
const WAYPOINTS = "export the waypoints as SeeYou CUP or as GPX";

type Signs = readonly (readonly [sign: RegExp, what: string])[];

/** Each is tested against the first bytes, in hexadecimal. */
const BINARY: Signs = [
  [/^0000270a/, SHAPEFILE],
  [/^(03|83)..0[1-9a-c][01].{13}.{4}0000/, `the attribute table of ${SHAPEFILE}`],
  [/^d0cf11e0/, WORKBOOK],
  [/^53514c69746520666f726d6174/, `a GeoPackage or another SQLite database; ${LAYER}`],
  [/^66676203/, `FlatGeobuf; ${LAYER}`],
  [/^5041523115/, `Parquet; ${LAYER}`],
  [/^0[ce].{14}2e464954/, "a Garmin FIT file; export the course as GPX"],
  [/^4d73526366/, "a Garmin GDB file; export the route as GPX"],
  [/^(89504e47|ffd8ff)/, "a picture; if it shows a task's QR code, scan that and give its text"],
  [/^255044462d/, "a PDF; give the task or the map as a file of its own"],
  [/^(377abcaf|526172211a)/, "a 7z or RAR archive; unpack it, or use zip or gzip"],
];

/** Each is tested against the name of an entry. */
const ENTRIES: Signs = [
  [/^xl\/|^content\.xml$|^Index\/.*\.iwa$/, WORKBOOK],
  [/\.shp$/i, SHAPEFILE],
];

/** Each is tested against the tag of the root, in lower case. */
const ROOTS: Signs = [
  [/^lk-task$/, "an LK8000 task; export it as SeeYou CUP or as an XCTrack task"],
  [/^fs$/, "an FS competition database; export the task as an XCTrack task (.xctsk)"],
  [/^workbook$/, WORKBOOK],
  [/^osm$/, `OpenStreetMap XML; ${LAYER}`],
  [/^featurecollection$/, `GML; ${LAYER}`],
  [/^trainingcenterdatabase$/, "a Garmin TCX file; export the course as GPX"],
  [/^flight-plan$/, "a Garmin flight plan; export the route as GPX"],
  [/^html$/, "a web page (html); download the file that it shows"],
];

/** Each is tested against the start of the text. */
const TEXTS: Signs = [
  [/^OziExplorer /, `an OziExplorer file (WPT, RTE or PLT); ${WAYPOINTS}`],
  [/^\$Format(GEO|UTM)/i, `a GpsDump or FS waypoint file (WPT); ${WAYPOINTS}`],
  [/^G {1,2}WGS ?84\b/m, `a CompeGPS waypoint file (WPT); ${WAYPOINTS}`],
  [/^H {2}SOFTWARE NAME/m, `a Garmin PCX5 waypoint file (WPT); ${WAYPOINTS}`],
  [
    /^\d+, ?\d\d:\d\d[:.]\d+[NS], ?\d{3}:\d\d[:.]\d+[EW],/m,
    `a WinPilot or Cambridge waypoint file; ${WAYPOINTS}`,
  ],
  [
    /^AC [A-Z]+ *\n(\*.*\n){0,9}A[A-Z] /m,
    'OpenAir airspace; convert it to GeoJSON, and give each zone the role "obstacle"',
  ],
  [/^0\n *SECTION\n/, "a DXF drawing; export the shapes as GeoJSON, or as WKT in a table"],
];

const SIGNS = { bytes: BINARY, entry: ENTRIES, root: ROOTS, text: TEXTS };

export function unread(what: string): TouringError {
  return errorAt("unknown_format", "", `this is ${what}`);
}

/** Throws if a piece of a file shows it to be in one of these formats. */
export function refuseUnread(kind: keyof typeof SIGNS, piece: string): void {
  const known = SIGNS[kind].find(([sign]) => sign.test(piece));
  if (known) throw unread(known[1]);
}
