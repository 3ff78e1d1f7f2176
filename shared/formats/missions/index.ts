export { hasGeofence, zonesOf } from "./geofence.ts";
export { writeKml } from "./kml.ts";
export { LITCHI_HEADER, readLitchi } from "./litchi.ts";
export { describeSaving, outputWarnings } from "./notes.ts";
export { isPlan, readPlan, writePlan } from "./plan.ts";
export { requireFlyable } from "./rewrite.ts";
export { readWpl, WPL_HEADER, writeWpl } from "./wpl.ts";
export { isWpml, readWpml } from "./wpml.ts";
