/** Numbers, lengths and angles as people write them. Each parser returns undefined for anything else. */
import type { DecimalMark } from "../vocabulary.ts";

/** A length as written. `unit` is in metres, and absent where none was written. */
export interface Length {
  value: number;
  unit?: number;
}

const UNITS: ReadonlyMap<string, number> = new Map(
  (
    [
      [0.001, "mm"],
      [0.01, "cm"],
      [1, "m meter meters metre metres"],
      [1000, "km kilometer kilometers kilometre kilometres"],
      [0.0254, "in inch inches"],
      [0.3048, "ft foot feet"],
      [0.9144, "yd"],
      [1609.344, "mi ml mile miles"],
      [1852, "nm nmi"],
    ] as const
  ).flatMap(([metres, names]) => names.split(" ").map((name) => [name, metres] as const)),
);

/** No number is longer, and the patterns below then never meet a long text. */
const MAX_LENGTH = 100;
const PLAIN = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const GROUPED: Record<DecimalMark, RegExp> = {
  point: /^[+-]?[1-9]\d{0,2}([, '’])\d{3}(\1\d{3})*(\.\d*)?$/,
  comma: /^[+-]?[1-9]\d{0,2}([. '’])\d{3}(\1\d{3})*(,\d*)?$/,
};

/** Folds full-width digits, no-break spaces and typographic minus signs to ASCII. */
function tidy(text: string): string {
  return text.length > MAX_LENGTH ? "" : text.normalize("NFKC").replace(/[−–]/g, "-").trim();
}

export function unitNamed(name: string): number | undefined {
  return UNITS.get(name.toLowerCase());
}

function readWith(text: string, mark: DecimalMark): number | undefined {
  const groups = mark === "point" ? /[, '’]/g : /[. '’]/g;
  const bare = GROUPED[mark].test(text) ? text.replace(groups, "") : text;
  if (bare.includes(mark === "point" ? "," : ".")) return undefined;
  const plain = bare.replace(",", ".");
  return PLAIN.test(plain) && Number.isFinite(Number(plain)) ? Number(plain) : undefined;
}

/** The mark decides only what could be read both ways, such as 1,500. Without one, that is refused. */
function parseNumber(text: string, mark?: DecimalMark): number | undefined {
  if (mark === "point" && text.length < MAX_LENGTH && PLAIN.test(text) && Number.isFinite(Number(text))) {
    return Number(text);
  }
  const digits = tidy(text);
  const point = readWith(digits, "point");
  const comma = readWith(digits, "comma");
  if (point === undefined || comma === undefined || point === comma) return point ?? comma;
  return mark && { point, comma }[mark];
}

/** For values that never reach a thousand, so that either mark is the decimal one. */
export function parseSmallNumber(text: string): number | undefined {
  return parseNumber(text, text.includes(",") ? "comma" : "point");
}

function splitUnit(text: string): [digits: string, unit: string] {
  const tidied = tidy(text);
  const at = tidied.search(/[a-z]*$/i);
  return [tidied.slice(0, at), tidied.slice(at)];
}

export function parseLength(text: string, mark?: DecimalMark): Length | undefined {
  const [digits, name] = PLAIN.test(text.slice(0, MAX_LENGTH)) ? [text, ""] : splitUnit(text);
  const value = parseNumber(digits, mark);
  const unit = unitNamed(name);
  return value === undefined || (name && !unit) ? undefined : { value, unit };
}

/** The decimal mark that a length shows, if it can be read only one way. */
export function markShownBy(text: string): DecimalMark | undefined {
  if (!/[.,]/.test(text)) return undefined;
  const [digits] = splitUnit(text);
  const point = readWith(digits, "point") !== undefined;
  const comma = readWith(digits, "comma") !== undefined;
  if (point === comma) return undefined;
  return point ? "point" : "comma";
}

/** The length in a unit of so many metres. A length with no unit is taken to be in it already. */
export function inUnit({ value, unit }: Length, metres: number): number {
  // Rounding makes 1.1km the same number as 1100.
  return unit === undefined || unit === metres ? value : Number(((value * unit) / metres).toPrecision(15));
}

export type Axis = "latitude" | "longitude";

const HEMISPHERES: Record<Axis, string> = { latitude: "NS", longitude: "EW" };
const PACKED: Record<Axis, RegExp> = {
  latitude: /^(\d{2})(\d{2}([.,]\d+)?)$/,
  longitude: /^(\d{3})(\d{2}([.,]\d+)?)$/,
};

/** Decimal degrees, 46°30'15"N, N 46 30.25, or SeeYou's 4630.250N. */
export function parseDegrees(text: string, axis: Axis): number | undefined {
  const decimal = parseSmallNumber(text);
  if (decimal !== undefined) return decimal;
  const match = /^([NSEW+-]?)([^NSEW+-]+)([NSEW]?)$/.exec(tidy(text.replace("º", "°")).toUpperCase());
  if (!match || (match[1] && match[3])) return undefined;
  const sign = match[1] || match[3];
  const lettered = /[A-Z]/.test(sign);
  if (lettered && !HEMISPHERES[axis].includes(sign)) return undefined;
  const body = match[2].trim();
  const packed = lettered ? PACKED[axis].exec(body) : null;
  const parts = packed ? packed.slice(1, 3) : body.split(/[°'"′’”:\s]+/).filter(Boolean);
  if (parts.length === 0 || parts.length > 3) return undefined;
  let degrees = 0;
  for (const [k, part] of parts.entries()) {
    const value = parseSmallNumber(part);
    if (value === undefined || (k > 0 && value >= 60)) return undefined;
    if (k < parts.length - 1 && !Number.isInteger(value)) return undefined;
    degrees += value / 60 ** k;
  }
  return /[SW-]/.test(sign) ? -degrees : degrees;
}
