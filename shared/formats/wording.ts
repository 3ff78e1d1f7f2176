/** Lengths and results in words, for captions and for the terminal. */
import type { Tour } from "../schema/types.ts";

/** Names are cut to this many characters in XML, where escaping could make a huge one six times as large. */
export const LONGEST_NAME = 100;

/** Writes lengths up to `largest` in one unit and to one precision, so that a column of them lines up. */
export function lengthWriter(largest: number, onEarth: boolean): (length: number) => string {
  if (onEarth) {
    return largest >= 10_000
      ? (length) => `${(length / 1000).toFixed(3)} km`
      : (length) => `${length.toFixed(2)} m`;
  }
  if (largest >= 1e12 || (largest > 0 && largest < 1e-4)) return (length) => length.toExponential(6);
  const decimals = largest > 0 ? Math.max(0, 6 - Math.floor(Math.log10(largest))) : 0;
  return (length) => length.toFixed(decimals);
}

export function describeProof({ status, gap }: Tour): string {
  const within = gap >= 1e-3 ? `${(100 * gap).toPrecision(2)}%` : gap.toExponential(1);
  return `${status}, gap ${gap === 0 ? 0 : within}`;
}

/** A user's text on one line, with nothing in it that XML forbids or a terminal would obey. */
export function printable(text: string): string {
  return text.replace(/\s/g, " ").replace(/[\p{Cc}\p{Cs}\u202A-\u202E\u2066-\u2069\uFFFE\uFFFF]/gu, "\uFFFD");
}

export function shortened(text: string, most: number): string {
  const characters = [...text.slice(0, 2 * most + 2)];
  return characters.length > most ? `${characters.slice(0, most - 1).join("")}…` : text;
}

export function escapeXml(text: string): string {
  const entities: Record<string, string> = {
    "&": "&amp;",
    "<": "&lt;",
    ">": "&gt;",
    '"': "&quot;",
    "'": "&apos;",
  };
  return printable(text).replace(/[&<>"']/g, (character) => entities[character]);
}
