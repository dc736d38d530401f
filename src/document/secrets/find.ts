/**
 * Where a text has passwords and keys. A change to what is found must raise the pipeline's version, and a finder that reads
 * further than those of today must be allowed for in `rescan.ts`.
 */
import type { Range } from "../ranges.ts";
import { findLabelled } from "./labelled.ts";
import { findTokens } from "./tokens.ts";
import { looksSecret } from "./values.ts";

/** What a search of a whole text has learned. It has no words of the text. */
export type SecretScan = {
  /** In order, and apart. */
  secrets: Range[];
  /** One place of each value that is a secret wherever it stands. */
  repeated: Range[];
  /** Some table has a label in its header. */
  hasColumn: boolean;
};

/** A mailbox may have thousands, and each is one more pass over it. */
const MOST_REPEATED = 200;
/** More random strings of one length than this are a list of ids. */
const MOST_UNLABELLED = 50;

const SHORT = 300;

/** Indexing asks once for each passage. */
let latest: { text: string; scan: SecretScan } | undefined;

/** Whether a value is the secret wherever it stands, unlike `2024` or `otter`. */
export function isDistinctive(value: string): boolean {
  return value.length < 200 && (looksSecret(value) || /^\d{6,}$/.test(value));
}

export function repeatsOf(text: string, values: string[]): Range[] {
  if (values.length === 0) return [];
  const longestFirst = values.toSorted((a, b) => b.length - a.length);
  const pattern = new RegExp(longestFirst.map(RegExp.escape).join("|"), "g");
  return Array.from(text.matchAll(pattern), ({ 0: value, index }) => ({ start: index, end: index + value.length }));
}

/** A secret is one wherever else its note has it, unless it could be an ordinary word or number there. */
function withRepeats(text: string, candidates: Range[]): Omit<SecretScan, "hasColumn"> {
  const wordsAt = ({ start, end }: Range): string => text.slice(start, end);
  // A prompt is searched again, and its placeholders must stay what they are.
  const found = candidates.filter((each) => !/^REDACTED(?:_[a-z]{6})?$/.test(wordsAt(each)));
  const distinct = [...new Map(found.map((each) => [wordsAt(each), each])).values()];
  const repeated = distinct.filter((each) => isDistinctive(wordsAt(each))).slice(0, MOST_REPEATED);
  const secrets: Range[] = [];
  for (const { start, end } of [...found, ...repeatsOf(text, repeated.map(wordsAt))].sort(
    (a, b) => a.start - b.start,
  )) {
    const last = secrets.at(-1);
    if (last && start <= last.end) last.end = Math.max(last.end, end);
    else secrets.push({ start, end });
  }
  return { secrets, repeated };
}

function withoutIdLists(unlabelled: Range[]): Range[] {
  const alike = Map.groupBy(unlabelled, ({ start, end }) => end - start).values();
  return [...alike.filter(({ length }) => length <= MOST_UNLABELLED)].flat();
}

export function rememberScan(text: string, scan: SecretScan): void {
  latest = { text, scan };
}

export function scanSecrets(text: string): SecretScan {
  if (text === latest?.text) return latest.scan;
  const [{ found: tokens, unlabelled }, { found: labelled, hasColumn }] = [findTokens(text), findLabelled(text)];
  const found = tokens.concat(unlabelled.length > 0 ? withoutIdLists(unlabelled) : [], labelled);
  const scan = found.length > 0 ? { ...withRepeats(text, found), hasColumn } : { secrets: [], repeated: [], hasColumn };
  // Titles and fields are searched in between.
  if (text.length > SHORT) rememberScan(text, scan);
  return scan;
}

/** In order, and apart. */
export function findSecrets(text: string): Range[] {
  return scanSecrets(text).secrets;
}
