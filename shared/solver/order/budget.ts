/** Regions, and the work that they get by default: about 50 ms, 0.5 s, 5 s and 30 s. */
const STEPS = [
  [20, 2.5e6],
  [100, 2.5e7],
  [1e3, 2.5e8],
  [1e5, 1.5e9],
];

/** The budget of a free order that has no `maxWork`. */
export function defaultOrderWork({ regions }: { readonly regions: readonly unknown[] }): number {
  return defaultWorkFor(regions.length);
}

export function defaultWorkFor(count: number): number {
  const next = STEPS.findIndex(([most]) => count <= most);
  if (next === 0) return STEPS[0][1];
  if (next < 0) return (STEPS[3][1] / STEPS[3][0]) * count;
  const [fewer, less] = STEPS[next - 1];
  const [more, most] = STEPS[next];
  return Math.round(less * (most / less) ** (Math.log(count / fewer) / Math.log(more / fewer)));
}
