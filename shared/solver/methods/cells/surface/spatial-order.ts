/** Cells are runs of pieces, so the parts of a region that are near each other should be near in its list. */
export function inSpatialOrder<T>(parts: readonly T[], placeOf: (part: T) => number[]): readonly T[] {
  if (parts.length < 4) return parts;
  const placed = parts.map((part) => ({ part, at: placeOf(part) }));
  const halve = (group: typeof placed, axis: number): T[] => {
    if (group.length === 1) return [group[0].part];
    const next = (axis + 1) % group[0].at.length;
    group.sort((a, b) => a.at[axis] - b.at[axis]);
    return halve(group.splice(0, group.length >> 1), next).concat(halve(group, next));
  };
  return halve(placed, 0);
}
