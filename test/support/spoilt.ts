/** Good problems, and every way of spoiling one place in them. */

export const AROUND_A_DISK = {
  start: [0, 0],
  end: [8, 0],
  regions: [{ type: "ball", center: [4, 4], radius: 1 }],
};

/** Two legs of a 3-4-5 triangle, meeting at the disk's lowest point (4, 3). */
export const AROUND_A_DISK_LENGTH = 10;

// biome-ignore format: a region to a line
export const ONE_OF_EACH_REGION = [
  { type: "point", at: [1, 1], name: "first" },
  { type: "ball", center: [2, 3], radius: 1 },
  { type: "segment", from: [3, 0], to: [3, -2] },
  { type: "box", min: [4, 1], max: [5, 2] },
  { type: "polygon", vertices: [[6, 1], [9, 1], [9, 4], [6, 4]], holes: [[[7, 2], [8, 2], [8, 3]]] },
  { type: "hull", points: [[10, -1], [11, -2]] },
  { type: "ellipsoid", center: [12, 3], axes: [[1, 0], [0, 2]] },
  { type: "intersection", balls: [{ center: [14, -3], radius: 2 }], halfspaces: [{ normal: [0, 1], offset: -2 }] },
  { type: "sphere", center: [16, 3], radius: 1 },
  { type: "polyline", vertices: [[18, -1], [19, -2], [20, -1]] },
  { type: "sector", center: [21, 4], radius: 2, innerRadius: 1, from: 10, to: 100 },
  { type: "union", parts: [{ type: "point", at: [23, 1] }, { type: "ball", center: [23, -4], radius: 1 }] },
];

const SETTINGS = {
  closed: false,
  space: "euclidean",
  method: "auto",
  epsilon: 1e-3,
  maxWork: 1e6,
  certificate: true,
};

const WRONG_VALUES = [
  undefined,
  null,
  true,
  "text",
  -1,
  0,
  1e60,
  -1e60,
  Infinity,
  [],
  [[]],
  {},
  Array(17).fill(0),
];

/** Copies of the value, each with one fault somewhere below its top. */
export function* spoil(value) {
  if (typeof value !== "object") return;
  if (!Array.isArray(value)) yield { ...value, colour: "red" };
  for (const [key, child] of Object.entries(value)) {
    const replace = (other) =>
      Array.isArray(value) ? value.with(Number(key), other ?? null) : { ...value, [key]: other };
    for (const other of WRONG_VALUES) yield replace(other);
    for (const other of spoil(child)) yield replace(other);
    if (!Array.isArray(value)) yield { ...replace(undefined), [`${key}s`]: child };
  }
}

export function* spoiltProblems() {
  yield* [null, 7, "text", []];
  yield* spoil({ ...AROUND_A_DISK, ...SETTINGS });
  for (const region of ONE_OF_EACH_REGION) {
    for (const spoilt of spoil(region)) yield { ...AROUND_A_DISK, regions: [spoilt] };
  }
}

/** The code and the path of what a call throws, or nothing. */
export async function refusalOf(call) {
  try {
    await call();
  } catch (error) {
    if (error.name !== "TouringError") throw error;
    return { code: error.code, path: error.path };
  }
}
