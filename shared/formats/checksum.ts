/** A hash (FNV-1a) of the numbers in a GeoJSON geometry, by which a reader can tell that it was edited. */
export function checksum(geometry: unknown): string {
  let hash = 0x811c9dc5;
  const visit = (value: unknown): void => {
    if (typeof value === "number") {
      for (const digit of `${value},`) hash = Math.imul(hash ^ digit.charCodeAt(0), 0x01000193);
    } else if (typeof value === "object" && value !== null) Object.values(value).forEach(visit);
  };
  visit(geometry);
  return (hash >>> 0).toString(16);
}
