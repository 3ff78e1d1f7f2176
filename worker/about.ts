/** As in package.json, which the published entry cannot import. A test holds the two equal. */
export const ABOUT = {
  name: "touring-regions",
  version: "0.1.0",
  license: "MIT",
} as const;
