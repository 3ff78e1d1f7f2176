export { distanceToChord } from "../../../spaces/earth/surface.ts";

export type Cell = never;
