/** What the file formats, the drawings and the service use of the solver, besides its public face. */
export { charge, metered, workDone } from "./budget/meter.ts";
export { planeHull } from "./math/plane-hull.ts";
export { distance, dot } from "./math/vector.ts";
export { defaultOrderWork } from "./order/budget.ts";
export { readOptions, refuseEndOnClosed } from "./problem/options.ts";
export { type Contour, subdivided, TURN } from "./regions/boundary.ts";
export { readRegionType, readShape } from "./regions/read-shape.ts";
export { checkRings } from "./regions/rings.ts";
export { sweepBetween } from "./regions/sector.ts";
export { earthOf, MEASURE_WORK, PLACE_WORK } from "./spaces/earth/surface.ts";
