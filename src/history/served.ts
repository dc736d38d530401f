/** The answers and sessions of the server's clients. They are on tables, so that several servers share them. */

import type { Filters, Turn } from "../requests.ts";
import type { DataStore, KeyValueTable } from "../store/data.ts";
import { scanTable } from "../store/data.ts";
import type { AskResult } from "../types.ts";
import { feedbackTable } from "./feedback.ts";
import { answerMatcher, type Forgotten, mentionMatcher } from "./forgotten.ts";

export type ServedAnswer = AskResult & {
  id: string;
  /** ISO 8601. */
  date: string;
  session: string | null;
};

/** `mayBePrivate`: it was written while private notes were being served. */
export type SavedAnswer = { answer: ServedAnswer; mayBePrivate: boolean } & Pick<Turn, "traces" | "secrets">;

/** `answers` are ids, oldest first. */
export type SavedSession = {
  id: string;
  title: string;
  created: string;
  updated: string;
  answers: string[];
  /** Those of its latest answer. */
  filters?: Filters;
};

/** Keys on both tables are `owner/id`, so that a token can only ever name its own. */
export function answerTable(data: DataStore): KeyValueTable<SavedAnswer> {
  return data.table("served-answers");
}

export function sessionTable(data: DataStore): KeyValueTable<SavedSession> {
  return data.table("served-sessions");
}

export async function dropAnswer(data: DataStore, owner: string, { id, session }: ServedAnswer): Promise<void> {
  await answerTable(data).delete(`${owner}/${id}`);
  if (session === null) return;
  await sessionTable(data).update(`${owner}/${session}`, (kept) => {
    const answers = kept?.answers.filter((each) => each !== id) ?? [];
    return kept && answers.length > 0 ? { ...kept, answers } : null;
  });
}

async function dropAnswers(data: DataStore, drops: (saved: SavedAnswer) => boolean): Promise<string[]> {
  const dropped: string[] = [];
  for await (const { key, value } of scanTable(answerTable(data))) {
    if (!drops(value)) continue;
    await dropAnswer(data, key.split("/")[0]!, value.answer);
    dropped.push(value.answer.id);
  }
  return dropped;
}

/** Removes the answers that drew on these notes, and the feedback that repeats them. Returns the answers' count. */
export async function purgeServed(data: DataStore, forgotten: Forgotten): Promise<number> {
  const [drewOn, isMeant] = [answerMatcher(forgotten), mentionMatcher(forgotten)];
  const dropped = await dropAnswers(data, ({ answer, traces }) => drewOn({ ...answer, traces }));
  for await (const { key, value } of scanTable(feedbackTable(data))) {
    const repeats = dropped.includes(value.id) || value.cited.some((name) => isMeant(name, value.date));
    if (repeats) await feedbackTable(data).delete(key);
  }
  return dropped.length;
}

export async function purgeServedBefore(data: DataStore, limit: Date): Promise<void> {
  await dropAnswers(data, ({ answer }) => new Date(answer.date) < limit);
}

/** Removes all that one token has asked. Its feedback stays. */
export async function purgeOwner(data: DataStore, owner: string): Promise<void> {
  for (const table of [answerTable(data), sessionTable(data)] as KeyValueTable<unknown>[]) {
    for await (const { key } of scanTable(table, `${owner}/`)) await table.delete(key);
  }
}
