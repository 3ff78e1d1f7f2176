/** What the solver, the schemas and the file readers all ask of an untrusted value. */

/** Products of a few such numbers still fit in a double. */
export const MAX_MAGNITUDE = 1e50;

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
