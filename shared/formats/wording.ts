/** Lengths and results in words, for captions and for the terminal. */
import type { Input, Tour } from "../schema/types.ts";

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

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

export function describeProof({
  status,
  gap,
  order,
  reason,
}: Pick<Input<Tour>, "status" | "gap" | "order" | "reason">): string {
  const within = gap >= 1e-3 ? `${(100 * gap).toPrecision(2)}%` : gap.toExponential(1);
  const verdict = reason === "order" ? "best order found" : status;
  return `${verdict}, gap ${gap === 0 ? 0 : within} ${order ? "over all orders" : "for this order"}`;
}

/** What XML forbids or a terminal would obey, but for white space. */
const CONTROLS = /[^\P{Cc}\t\n\r]|[\p{Cs}\u202A-\u202E\u2066-\u2069\uFFFE\uFFFF]/gu;

export function withoutControls(text: string): string {
  return text.replace(CONTROLS, "\uFFFD");
}

/** A user's text on one line, with no control character. */
export function printable(text: string): string {
  return withoutControls(text.replace(/[^\S ]/g, " "));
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
