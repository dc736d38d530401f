/** Reads a set in BEIR's layout, and writes its documents out as the notes that a user would have. */

import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { badSet, jsonLines, readText } from "./lines.ts";
import type { EvalQuestion } from "./question-file.ts";
import { detailsOf } from "./question-file.ts";

/** Notes with no date of their own take their file's, and the day of a run must not change its figures. */
const FIXED_TIME = new Date(Date.UTC(1990, 0, 1, 12));

export function isBeirFolder(path: string): boolean {
  return existsSync(join(path, "corpus.jsonl"));
}

function noteName(id: unknown): string {
  return `${String(id).replace(/^\.|[^\p{L}\p{N}_.-]/gu, (character) => `%${character.codePointAt(0)!.toString(16)}`)}.md`;
}

type BeirRecord = { id: string; title: string; text: string; where: string; row: Record<string, unknown> };

async function records(path: string): Promise<BeirRecord[]> {
  return jsonLines(path, await readText(path)).map(({ where, row }) => {
    const { _id, title, text } = row;
    if (_id === undefined || typeof text !== "string") throw badSet(where, 'a line needs "_id" and "text".');
    return { id: String(_id), title: typeof title === "string" ? title : "", text, where, row };
  });
}

/** Leaves notes that are already right untouched, so that a second run indexes nothing. */
export async function writeBeirNotes(folder: string, notes: string): Promise<void> {
  mkdirSync(notes, { recursive: true, mode: 0o700 });
  const old = new Set(readdirSync(notes));
  for (const { id, title, text } of await records(join(folder, "corpus.jsonl"))) {
    const path = join(notes, noteName(id));
    const content = `${title ? `# ${title}\n\n` : ""}${text}\n`;
    if (old.delete(noteName(id)) && readFileSync(path, "utf8") === content) continue;
    writeFileSync(path, content);
    utimesSync(path, FIXED_TIME, FIXED_TIME);
  }
  for (const name of old) rmSync(join(notes, name));
}

async function judgments(folder: string, split?: string): Promise<Map<string, Record<string, number>>> {
  const splits = split ? [split] : ["test", "dev", "train"];
  const path = splits.map((name) => join(folder, "qrels", `${name}.tsv`)).find(existsSync);
  if (!path) throw badSet(folder, `it has no ${splits.map((name) => `qrels/${name}.tsv`).join(" or ")}.`);
  const byQuestion = new Map<string, Record<string, number>>();
  for (const [at, line] of (await readText(path)).split("\n").entries()) {
    const [question, document, grade] = line.split("\t").map((cell) => cell.trim());
    if (!question || (at === 0 && Number.isNaN(Number(grade)))) continue;
    if (!document || !grade || Number.isNaN(Number(grade))) {
      throw badSet(`${path}:${at + 1}`, "a line needs a question, a document and a grade, with tabs between.");
    }
    if (Number(grade) > 0)
      byQuestion.set(question, { ...byQuestion.get(question), [noteName(document)]: Number(grade) });
  }
  return byQuestion;
}

/** The questions that have judgments in the split: by default the first of test, dev and train that is there. */
export async function beirQuestions(folder: string, split?: string): Promise<EvalQuestion[]> {
  const judged = await judgments(folder, split);
  return (await records(join(folder, "queries.jsonl"))).flatMap(({ id, text, where, row }) => {
    const expected = judged.get(id);
    return expected ? { id, question: text, expected, ...detailsOf(where, row) } : [];
  });
}

/** The questions of `unanswerable.jsonl`, which are on the set's subjects and have no answer in it. */
export async function beirNearMisses(folder: string): Promise<EvalQuestion[]> {
  const path = join(folder, "unanswerable.jsonl");
  return (existsSync(path) ? await records(path) : []).map(({ id, text, where, row }) => {
    return { id, question: text, expected: {}, turns: detailsOf(where, row).turns, kind: "unanswerable" };
  });
}
