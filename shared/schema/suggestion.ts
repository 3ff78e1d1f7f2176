/** What was probably meant by an unknown type of region. The solver and the schemas say it in the same words. */

const OTHER_NAMES: Readonly<Record<string, string>> = {
  ball: "circle disk disc cylinder waypoint",
  sector: "arc wedge ring annulus",
  box: "rectangle rect square cube bbox",
  ellipsoid: "ellipse oval",
  segment: "line edge",
  polyline: "linestring path",
  polygon: "triangle area",
  hull: "convexhull polytope polyhedron",
  intersection: "halfspace halfplane",
  union: "multipolygon multipoint multilinestring",
};

/** Whether one letter added, dropped or changed, or two swapped, makes one word the other. */
function isSlip(given: string, known: string): boolean {
  let at = 0;
  while (at < given.length && given[at] === known[at]) at++;
  const [a, b] = [given.slice(at), known.slice(at)];
  return a.slice(1) === b.slice(1) || a.slice(1) === b || a === b.slice(1) || a === b[1] + b[0] + b.slice(2);
}

/** The end of an error message: `; did you mean "ball"?`, or nothing. */
export function suggestType(given: unknown, types: readonly string[]): string {
  if (typeof given !== "string" || given.length > 40) return "";
  const word = given.toLowerCase().replace(/[^a-z]/g, "");
  const meant =
    types.find((type) => OTHER_NAMES[type]?.split(" ").includes(word)) ??
    types.find((type) => isSlip(word, type));
  if (!meant) return "";
  return `; did you mean "${meant}"${word === "circle" ? ', or "sphere" for its rim alone' : ""}?`;
}
