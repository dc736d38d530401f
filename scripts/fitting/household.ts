/** A made-up household's notes, with model-labelled questions. The real bodies have no diary of short entries. */
import { join } from "node:path";
import { jsonLines, readText } from "../../src/eval/lines.ts";
import type { EvalQuestion } from "../../src/eval/question-file.ts";
import { config } from "../benchmarks/sets.ts";
import { type Body, indexed } from "./bodies.ts";

const NAME = "household";

/** In `notes.txt` a line `=== PATH` opens each note. */
export async function household(): Promise<Body> {
  const folder = join(config.paths.home, "made-up", NAME);
  for (const note of (await readText(join(import.meta.dir, NAME, "notes.txt"))).split(/^=== /m).slice(1)) {
    const end = note.indexOf("\n");
    await Bun.write(join(folder, note.slice(0, end)), note.slice(end + 1));
  }
  const file = join(import.meta.dir, NAME, "questions.jsonl");
  const questions = jsonLines(file, await readText(file)).map(
    ({ row }) => ({ id: row.question, expected: {}, ...row }) as EvalQuestion,
  );
  return { name: NAME, family: NAME, workspace: await indexed(NAME, folder), questions, nearMisses: [] };
}
