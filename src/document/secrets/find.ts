/** Where a text has passwords and keys. A change to what is found must raise the pipeline's version. */
import type { Range } from "../ranges.ts";
import { findLabelled } from "./labelled.ts";
import { findTokens } from "./tokens.ts";
import { looksSecret } from "./values.ts";

/** A mailbox may have thousands, and each is one more pass over it. */
const MOST_REPEATED = 200;

const SHORT = 300;

/** Indexing asks once for each passage. */
let latest: { text: string; secrets: Range[] } = { text: "", secrets: [] };

/** Whether a value is the secret wherever it stands, unlike `2024` or `otter`. */
export function isDistinctive(value: string): boolean {
  return value.length < 200 && (looksSecret(value) || /^\d{6,}$/.test(value));
}

/** A secret is one wherever else its note has it, unless it could be an ordinary word or number there. */
function repeats(text: string, found: Range[]): Range[] {
  const values = [...new Set(found.map(({ start, end }) => text.slice(start, end)))];
  const odd = values.filter(isDistinctive).slice(0, MOST_REPEATED);
  if (odd.length === 0) return [];
  const pattern = new RegExp(
    odd
      .sort((a, b) => b.length - a.length)
      .map(RegExp.escape)
      .join("|"),
    "g",
  );
  return Array.from(text.matchAll(pattern), ({ 0: value, index }) => ({ start: index, end: index + value.length }));
}

/** In order and apart, with their repeats. */
function merged(text: string, candidates: Range[]): Range[] {
  // A prompt is searched again, and its placeholders must stay what they are.
  const found = candidates.filter(({ start, end }) => !/^REDACTED(?:_[a-z]{6})?$/.test(text.slice(start, end)));
  const secrets: Range[] = [];
  for (const { start, end } of [...found, ...repeats(text, found)].sort((a, b) => a.start - b.start)) {
    const last = secrets.at(-1);
    if (last && start <= last.end) last.end = Math.max(last.end, end);
    else secrets.push({ start, end });
  }
  return secrets;
}

/** In order, and apart. */
export function findSecrets(text: string): Range[] {
  if (text === latest.text) return latest.secrets;
  const found = findTokens(text).concat(findLabelled(text));
  const secrets = found.length > 0 ? merged(text, found) : found;
  // Titles and fields are searched in between.
  if (text.length > SHORT) latest = { text, secrets };
  return secrets;
}
