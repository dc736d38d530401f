/** The bodies of notes and their questions that weights are fitted on. A family is left out of a fit as a whole. */
import { existsSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { beirNearMisses, beirQuestions } from "../../src/eval/beir.ts";
import { jsonLines, readText } from "../../src/eval/lines.ts";
import { type EvalQuestion, readQuestionFile } from "../../src/eval/question-file.ts";
import { addSource } from "../../src/indexing/sources.ts";
import { PROFILES } from "../../src/models/catalogue.ts";
import { loadConfig } from "../../src/settings/config.ts";
import { openWorkspace } from "../../src/store/open.ts";
import type { Workspace } from "../../src/store/workspace.ts";
import { config, LOCOMO, openSet, SETS } from "../benchmarks/sets.ts";

export type Body = {
  name: string;
  family: string;
  workspace: Workspace;
  questions: EvalQuestion[];
  /** On its subjects, but not answered by it. */
  nearMisses: EvalQuestion[];
  /** Off its subjects, in its own language. */
  unrelated?: string[];
};

/** Folders of bodies, each with a `questions.jsonl` that names the body of every question in `vault`, and perhaps an `unrelated.jsonl`. */
const FOLDERS: string[] = process.env.BRAIN_BENCH_NOTES_DIR?.split(delimiter) ?? [
  resolve(SETS, "../notes"),
  resolve(SETS, "../more-notes"),
  resolve(SETS, "../languages"),
];
export const MODELS: { embedder: string; reranker: string } = PROFILES[config.settings.profile];
export const IS_ENGLISH: boolean = config.settings.profile !== "multilingual";
const ENGLISH = ["minutes", "handbook", "journal", "outline", "council", "policies", "garden"];
const OTHERS = ["de-minutes", "es-diary", "ja-minutes", "ru-wiki", "zh-journal"];
/** The bodies that thresholds are set on, and that the headline figures are of. */
export const REAL: string[] = IS_ENGLISH ? ENGLISH : OTHERS;

/** The rows of a report that a body's questions count in. The multilingual models also serve the English notes of a vault. */
export function groupsOf(family: string): string[] {
  return [
    ...(REAL.includes(family) ? ["real notes"] : ENGLISH.includes(family) ? ["real notes in English"] : []),
    family,
  ];
}

/** Sets to go without, as a pattern: embedding scifact takes minutes. */
const SKIPPED = new RegExp(process.env.BRAIN_BENCH_SKIP ?? "^$");

/** Spread over the whole list. */
export function sample<T>(all: T[], count: number): T[] {
  const step = Math.max(1, all.length / count);
  return Array.from({ length: Math.min(count, all.length) }, (_, at) => all[Math.floor(at * step)]!);
}

export function share(outcomes: (boolean | number)[]): string {
  const sum = outcomes.reduce((total: number, each) => total + Number(each), 0);
  return outcomes.length === 0 ? "–" : (sum / outcomes.length).toFixed(3);
}

/** The one that contains this body. */
export function folderOf(name: string): string {
  return FOLDERS.find((each) => existsSync(join(each, name)))!;
}

export async function indexed(index: string, folder: string): Promise<Workspace> {
  const settings = { "fresh.watch": false };
  const workspace = await openWorkspace(loadConfig({ home: config.paths.home, env: config.env, index, settings }));
  await addSource(workspace, folder);
  return workspace;
}

export async function realNotes(): Promise<Body[]> {
  const bodies: Body[] = [];
  for (const name of new Set([...REAL, ...ENGLISH])) {
    const folder = folderOf(name);
    const file = join(folder, "questions.jsonl");
    const [all, rows] = [await readQuestionFile(file), jsonLines(file, await readText(file))];
    const workspace = await indexed(name, join(folder, name));
    const own = all.filter((_, at) => rows[at]!.row.vault === name);
    const { true: questions = [], false: nearMisses = [] } = Object.groupBy(
      own,
      ({ expected }) => `${Object.keys(expected).length > 0}`,
    );
    const others = join(folder, "unrelated.jsonl");
    const unrelated = existsSync(others)
      ? jsonLines(others, await readText(others)).flatMap(({ row }) => (row.vault === name ? String(row.question) : []))
      : undefined;
    bodies.push({ name, family: name, workspace, questions, nearMisses, unrelated });
  }
  return bodies;
}

/** Each family with at most so many questions. */
export async function publicSets(counts: Record<string, number>): Promise<Body[]> {
  const bodies: Body[] = [];
  for (const [family, count] of Object.entries(counts).filter(([family]) => !SKIPPED.test(family))) {
    const names = family === "locomo" ? LOCOMO : [family];
    for (const name of names) {
      const questions = sample(await beirQuestions(join(SETS, name)), count / names.length);
      const nearMisses = sample(await beirNearMisses(join(SETS, name)), count / names.length);
      bodies.push({ name, family, workspace: await openSet(name), questions, nearMisses });
    }
  }
  return bodies;
}

/** Each family counts the same however many questions it has. Each body of real notes is one. */
export function weighted<T extends { family: string }>(rows: T[]): (T & { weight: number })[] {
  const families = Map.groupBy(rows, ({ family }) => family);
  return rows.map((row) => ({
    ...row,
    weight: 1 / families.get(row.family)!.length,
  }));
}
