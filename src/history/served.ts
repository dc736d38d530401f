/** The answers and sessions of the server's clients. They are on shelves, so that several servers share them. */
import { feedbackShelf } from "../feedback.ts";
import type { DataStore, Shelf } from "../store/data.ts";
import type { AskResult, Hit } from "../types.ts";

export type ServedAnswer = AskResult & {
  id: string;
  /** ISO 8601. */
  date: string;
  session: string | null;
};

/** `mayBePrivate`: it was written while private notes were being served. */
export type KeptAnswer = { answer: ServedAnswer; mayBePrivate: boolean };

/** `answers` are ids, oldest first. */
export type KeptSession = { id: string; title: string; created: string; updated: string; answers: string[] };

const BATCH = 200;

/** Keys on both shelves are `owner/id`, so that a token can only ever name its own. */
export function answerShelf(data: DataStore): Shelf<KeptAnswer> {
  return data.shelf("served-answers");
}

export function sessionShelf(data: DataStore): Shelf<KeptSession> {
  return data.shelf("served-sessions");
}

export async function dropAnswer(data: DataStore, owner: string, { id, session }: ServedAnswer): Promise<void> {
  await answerShelf(data).delete(`${owner}/${id}`);
  if (session === null) return;
  await sessionShelf(data).update(`${owner}/${session}`, (kept) => {
    const answers = kept?.answers.filter((each) => each !== id) ?? [];
    return kept && answers.length > 0 ? { ...kept, answers } : null;
  });
}

/** Walks a shelf without holding all of it. The walker may delete what it is given. */
export async function* eachOn<T>(shelf: Shelf<T>, prefix = ""): AsyncGenerator<{ key: string; value: T }> {
  let batch = await shelf.list({ prefix, limit: BATCH });
  for (; batch.length > 0; batch = await shelf.list({ prefix, after: batch.at(-1)!.key, limit: BATCH })) yield* batch;
}

async function dropAnswers(data: DataStore, drops: (answer: ServedAnswer) => boolean): Promise<string[]> {
  const dropped: string[] = [];
  for await (const { key, value } of eachOn(answerShelf(data))) {
    if (!drops(value.answer)) continue;
    await dropAnswer(data, key.split("/")[0]!, value.answer);
    dropped.push(value.answer.id);
  }
  return dropped;
}

/** Removes the answers that drew on these notes, and the feedback that repeats them. Returns the answers' count. */
export async function purgeServed(data: DataStore, notes: Pick<Hit, "collection" | "path">[]): Promise<number> {
  const nameOf = ({ collection, path }: (typeof notes)[number]): string => `${collection}/${path}`.normalize();
  const forgotten = new Set(notes.map(nameOf));
  const dropped = await dropAnswers(data, ({ sources }) => sources.some((source) => forgotten.has(nameOf(source))));
  for await (const { key, value } of eachOn(feedbackShelf(data))) {
    const repeats = dropped.includes(value.id) || value.cited.some((name) => forgotten.has(name.normalize()));
    if (repeats) await feedbackShelf(data).delete(key);
  }
  return dropped.length;
}

export async function purgeServedBefore(data: DataStore, limit: Date): Promise<void> {
  await dropAnswers(data, ({ date }) => new Date(date) < limit);
}

/** Removes all that one token has asked. Its feedback stays. */
export async function purgeOwner(data: DataStore, owner: string): Promise<void> {
  for (const shelf of [answerShelf(data), sessionShelf(data)] as Shelf<unknown>[]) {
    for await (const { key } of eachOn(shelf, `${owner}/`)) await shelf.delete(key);
  }
}
