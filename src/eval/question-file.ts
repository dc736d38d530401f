/** Reads a user's own questions: JSON Lines, or a list in JSON or YAML, each with `question` and `expected`. */

import { errorMessage } from "../errors.ts";
import type { Turn } from "../requests.ts";
import { badSet, jsonLines, readText } from "./lines.ts";

function rowsOf(path: string, text: string): ReturnType<typeof jsonLines> {
  if (text.trimStart().startsWith("{")) return jsonLines(path, text);
  let list: unknown;
  try {
    list = text.trimStart().startsWith("[") ? JSON.parse(text) : Bun.YAML.parse(text);
  } catch (error) {
    throw badSet(path, `it is neither JSON nor YAML (${errorMessage(error)}).`);
  }
  if (!Array.isArray(list)) throw badSet(path, 'it must be a list of entries with "question" and "expected".');
  return list.map((row, at) => ({ where: `${path}, entry ${at + 1}`, row: Object(row) }));
}

export async function readQuestionFile(path: string): Promise<EvalQuestion[]> {
  return rowsOf(path, await readText(path)).map(({ where, row }, at) => {
    const { id, question, expected = row.paths } = row;
    if (typeof question !== "string" || question.trim() === "") throw badSet(where, '"question" is missing.');
    const notes: unknown[] = [expected].flat();
    if (!notes.every((note) => typeof note === "string")) {
      throw badSet(where, '"expected" must be a path or a list of paths; [] means that the notes contain no answer.');
    }
    const grades = Object.fromEntries(notes.map((note) => [note, 1]));
    return { id: String(id ?? at + 1), question, expected: grades, ...detailsOf(where, row) };
  });
}

/** A question whose right notes are known. */
export type EvalQuestion = {
  id: string;
  question: string;
  /** The right notes, as the end of `collection/path`, each with its grade (above 0). Empty: it has no answer. */
  expected: Record<string, number>;
  /** Short strings of which a right answer contains one. */
  answers?: string[];
  /** What a complete answer contains. A part is any one of its strings. */
  parts?: string[][];
  /** Words of superseded statements. A part that stands below one does not count. */
  stale?: string[];
  /** The figure that a right answer opens with. */
  count?: number;
  /** The conversation before it, oldest first. */
  turns?: Turn[];
  /** Any name by which questions are grouped in the report. */
  kind?: string;
};

/** One text or a list of them; null for anything else. */
function textsOf(value: unknown): string[] | null {
  const all: unknown[] = [value].flat();
  const isText = (each: unknown): boolean => ["string", "number"].includes(typeof each) && String(each).trim() !== "";
  return all.every(isText) ? all.map(String) : null;
}

function spreadOf(where: string, row: Record<string, unknown>): Pick<EvalQuestion, "parts" | "stale" | "count"> {
  const [given, stale, count] = [row.parts ?? [], textsOf(row.stale ?? []), row.count ?? undefined];
  const parts = Array.isArray(given) ? given.map((part) => textsOf(part) ?? []) : [[]];
  if (parts.some((part) => part.length === 0))
    throw badSet(where, '"parts" must be a list, each part a text or a list of texts, none of them empty.');
  if (!stale) throw badSet(where, '"stale" must be a text or a list of texts, none of them empty.');
  if (stale.length > 0 && parts.length === 0) throw badSet(where, '"stale" has no effect without "parts".');
  if (count !== undefined && !(typeof count === "number" && Number.isSafeInteger(count) && count >= 0))
    throw badSet(where, `"count" must be a whole number from 0, not ${JSON.stringify(count)}.`);
  return {
    ...(parts.length > 0 && { parts }),
    ...(stale.length > 0 && { stale }),
    ...(count !== undefined && { count }),
  };
}

/** The optional fields of a question, under the names that question files and BEIR sets give them. */
export function detailsOf(
  where: string,
  row: Record<string, unknown>,
): Pick<EvalQuestion, "answers" | "parts" | "stale" | "count" | "turns" | "kind"> {
  const { answers = row.answer ?? [], turns = [], kind = row.category } = row;
  const strings = textsOf(answers);
  if (!strings) {
    throw badSet(where, '"answers" must be a text or a list of texts, none of them empty.');
  }
  const isTurn = (turn: unknown): turn is Turn =>
    typeof Object(turn).question === "string" && typeof Object(turn).answer === "string";
  if (!Array.isArray(turns) || !turns.every(isTurn)) {
    throw badSet(where, '"turns" must be a list of entries with "question" and "answer".');
  }
  return {
    ...(strings.length > 0 && { answers: strings }),
    ...spreadOf(where, row),
    ...(turns.length > 0 && { turns }),
    ...(kind ? { kind: String(kind) } : {}),
  };
}
