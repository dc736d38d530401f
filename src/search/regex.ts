/**
 * The passages that match a regular expression or a literal text, by their notes' dates. The first runs on RE2, whose time is linear in the text:
 * a built-in `RegExp` cannot be stopped, so one pattern could hold up a server for good.
 */
import { RE2JS } from "re2js";
import type { Range } from "../document/ranges.ts";
import { BrainError, errorMessage, usageError } from "../errors.ts";
import { checkDocuments } from "../origins/freshness.ts";
import type { SearchOptions } from "../requests.ts";
import type { Collection } from "../store/collections.ts";
import type { StoredDocument, StoredPassage } from "../store/documents.ts";
import type { Scope, Store } from "../store/store.ts";
import type { Workspace } from "../store/workspace.ts";
import type { Hit } from "../types.ts";
import { hitOf } from "./hits.ts";

const LONGEST_PATTERN = 1000;
const LARGEST_PROGRAM = 3000;
const BATCH = 500;
/** The clock is read after each piece of a text. */
const PIECE = 16_384;
const MOST_MATCHES = 50;
/** A server's other callers get a turn this often. */
const TURN_MS = 20;

/** Case is ignored unless the pattern has a capital letter, as with ripgrep's `--smart-case`. */
function compile(pattern: string): RE2JS {
  const tooLarge = usageError("The regular expression is too large.", "shorten it, or repeat less with {n}");
  if (pattern.length > LONGEST_PATTERN) throw tooLarge;
  const hasCapital = /\p{Lu}/u.test(pattern.replace(/\\[pP]\{\w+\}|\\./g, ""));
  let compiled: RE2JS;
  try {
    compiled = RE2JS.compile(pattern, RE2JS.MULTILINE | (hasCapital ? 0 : RE2JS.CASE_INSENSITIVE));
  } catch (error) {
    const why = /\(\?<?[=!]|\\[1-9]/.test(pattern)
      ? "lookaround and back-references are not supported"
      : errorMessage(error)
          .replace(/^error parsing regexp: /, "")
          // RE2 quotes the pattern with our flags before it.
          .replace(/`\(\?m\)(?:\(\?i\))?/, "`");
    throw usageError(`That is no valid regular expression: ${why}.`);
  }
  if (compiled.programSize() > LARGEST_PROGRAM) throw tooLarge;
  return compiled;
}

/** Pieces end where lines do, so that `^` and `$` keep their meaning. */
function* piecesOf(text: string): Generator<[start: number, piece: string]> {
  for (let start = 0; start < text.length; ) {
    const piece = text.slice(start, start + PIECE);
    const cut =
      piece.length < PIECE ? -1 : Math.max(piece.lastIndexOf("\n"), piece.includes("\n") ? -1 : piece.lastIndexOf(" "));
    yield [start, cut < 0 ? piece : piece.slice(0, cut)];
    start += cut < 0 ? piece.length : cut + 1;
  }
}

function timeLimit({ config }: Workspace, signal?: AbortSignal): () => Promise<void> | undefined {
  const allowed = config.settings["search.regex_ms"];
  const deadline = performance.now() + allowed;
  let turnEnds = performance.now() + TURN_MS;
  return () => {
    signal?.throwIfAborted();
    const now = performance.now();
    if (now > deadline) {
      throw new BrainError("query-too-slow", {
        message: `The regular expression was stopped at its time limit of ${allowed / 1000} s.`,
        fix: "search fewer notes with -c or --path, or raise search.regex_ms",
      });
    }
    if (now < turnEnds) return undefined;
    turnEnds = now + TURN_MS;
    return new Promise((resolve) => setImmediate(resolve));
  };
}

type Finder = (text: string) => AsyncGenerator<Range>;

/** Gives the matches in a text, in order. Its time limit runs over all the texts that it is given. */
export function finderOf(workspace: Workspace, query: string, { exact, signal }: SearchOptions): Finder {
  const tick = timeLimit(workspace, signal);
  if (exact) {
    if (query.length > LONGEST_PATTERN) throw usageError(`An exact text may have ${LONGEST_PATTERN} characters.`);
    // A literal cannot backtrack, so the built-in engine is safe, and many times faster.
    const words = query.toWellFormed().trim().split(/\s+/);
    const forms = ["NFC", "NFD"].map((form) => words.map((word) => RegExp.escape(word.normalize(form))).join("\\s+"));
    const literal = new RegExp([...new Set(forms)].join("|"), "giu");
    return async function* (text) {
      await tick();
      for (const { 0: found, index } of text.matchAll(literal)) yield { start: index, end: index + found.length };
    };
  }
  const compiled = compile(query);
  return async function* (text) {
    for (const [offset, piece] of piecesOf(text)) {
      await tick();
      if (!compiled.test(piece)) continue;
      for (const matcher = compiled.matcher(piece); matcher.find(); await tick())
        if (matcher.end() > matcher.start()) yield { start: offset + matcher.start(), end: offset + matcher.end() };
    }
  };
}

/** A batch of texts is in memory at a time. */
export async function* withTexts(store: Store, all: StoredDocument[]): AsyncGenerator<[StoredDocument, string]> {
  for (let from = 0; from < all.length; from += BATCH) {
    const batch = all.slice(from, from + BATCH);
    const texts = await store.texts(batch.map(({ id }) => id));
    for (const document of batch) yield [document, texts.get(document.id) ?? ""];
  }
}

export async function matchingPassages(
  workspace: Workspace,
  pattern: string,
  { scope, collections }: { scope: Scope; collections: Collection[] },
  options: SearchOptions & { limit: number },
): Promise<Hit[]> {
  const { store } = workspace;
  const find = finderOf(workspace, pattern, options);
  const newest = await store.documents(scope, { limit: Number.MAX_SAFE_INTEGER, newestFirst: true });
  const hits: Hit[] = [];
  for await (const [document, text] of withTexts(store, options.sort === "oldest" ? newest.reverse() : newest)) {
    let passages: StoredPassage[] | undefined;
    let [at, verdict]: [number, string | undefined] = [0, undefined];
    for await (const { start, end } of find(text)) {
      verdict ??= (await checkDocuments(workspace, collections, [document])).get(document.id);
      if (verdict === "changed") break;
      passages ??= await store.passagesOf(document.id);
      while (passages[at] && passages[at]!.end <= start) at++;
      const passage = passages[at];
      if (!passage || end <= passage.start) continue;
      if (hits.at(-1)?.id !== passage.publicId) {
        if (hits.length === options.limit) return hits;
        hits.push({ ...hitOf(document, passage, text, 1), matches: [], ...(verdict === "stale" && { stale: true }) });
      }
      const { matches } = hits.at(-1)!;
      if (matches!.length < MOST_MATCHES)
        matches!.push([Math.max(0, start - passage.start), Math.min(end, passage.end) - passage.start]);
    }
  }
  return hits;
}
