/** What we add to GeoJSON, so that it reads back as the same problem. */
import type { Fields } from "../input.ts";
import { charge } from "../solver/geometry.ts";

/** The fields of a problem that stand beside the features. */
export const SETTINGS = [
  "closed",
  "order",
  "seed",
  "clearance",
  "epsilon",
  "method",
  "maxWork",
  "certificate",
  "path",
] as const;

/** Our properties that say what a feature is, and those that only hold for one tour. */
const DESCRIBING = ["role", "name", "radius"];
const PASSING = ["order", "leg", "total", "region", "checksum"];

/** Where a feature has a property of its own under one of our names, ours takes this prefix. */
const PREFIX = "tour:";

export function joinProperties(ours: Fields, theirs: Readonly<Fields> | null | undefined): Fields {
  const own = Object.entries(ours).flatMap(([key, value]) => {
    if (value === undefined) return [];
    return [[theirs?.[key] === undefined || theirs[key] === value ? key : PREFIX + key, value]];
  });
  return { ...Object.fromEntries(own), ...theirs };
}

export function splitProperties(all: Fields): { ours: Fields; theirs: Fields } {
  const ours: Fields = {};
  const theirs = { ...all };
  for (const name of [...DESCRIBING, ...PASSING]) {
    const key = PREFIX + name in all ? PREFIX + name : name;
    if (!(key in all)) continue;
    ours[name] = all[key];
    if (key !== name || !DESCRIBING.includes(name) || all[key] === "region") delete theirs[key];
  }
  return { ours, theirs };
}

/** A hash (FNV-1a) of the numbers in a GeoJSON geometry, by which a reader can tell that it was edited. */
export function checksum(geometry: unknown): string {
  let hash = 0x811c9dc5;
  const visit = (value: unknown): void => {
    if (typeof value === "number") {
      const digits = `${value},`;
      for (let at = 0; at < digits.length; at++) hash = Math.imul(hash ^ digits.charCodeAt(at), 0x01000193);
    } else if (typeof value === "object" && value !== null) {
      const values = Object.values(value);
      charge(10 * values.length);
      values.forEach(visit);
    }
  };
  visit(geometry);
  return (hash >>> 0).toString(16);
}
