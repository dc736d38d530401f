/** Reads a user's own questions: JSON Lines, or a list in JSON or YAML, each with `question` and `expected`. */
import { errorMessage } from "../errors.ts";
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
  return rowsOf(path, await readText(path)).map(({ where, row: { id, question, expected } }, at) => {
    if (typeof question !== "string" || question.trim() === "") throw badSet(where, '"question" is missing.');
    const notes: unknown[] = [expected].flat();
    if (!notes.every((note) => typeof note === "string")) {
      throw badSet(where, '"expected" must be a path or a list of paths; [] means that the notes hold no answer.');
    }
    return { id: String(id ?? at + 1), question, expected: Object.fromEntries(notes.map((note) => [note, 1])) };
  });
}

/** A question whose right notes are known. */
export type EvalQuestion = {
  id: string;
  question: string;
  /** The right notes, as the end of `collection/path`, each with its grade (above 0). Empty: it has no answer. */
  expected: Record<string, number>;
};
