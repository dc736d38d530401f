/** What readers thought of answers. It is kept apart from the answers, so that it outlives them as test questions. */
import type { DataStore, KeyValueTable } from "../store/data.ts";

export type Feedback = {
  /** The answer's id. */
  id: string;
  question: string;
  answer: string;
  /** The notes that the answer cited, each as `collection/path`. */
  cited: string[];
  thumb: "up" | "down";
  comment: string | null;
  /** ISO 8601. */
  date: string;
};

export function feedbackTable(data: DataStore): KeyValueTable<Feedback> {
  return data.table<Feedback>("feedback");
}

/** Oldest first. */
export async function listFeedback(data: DataStore): Promise<Feedback[]> {
  const all = await feedbackTable(data).list();
  return all.map(({ value }) => value).sort((a, b) => Date.parse(a.date) - Date.parse(b.date));
}
