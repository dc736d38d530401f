/**
 * An answer that was written on this machine may give a secret without its label. Its turn remembers where, so that the
 * value stays here also once the note has another.
 */
import { findSecrets } from "../document/secrets/find.ts";
import { patternOf } from "../document/secrets/redact.ts";
import type { Turn } from "../requests.ts";
import type { Workspace } from "../store/workspace.ts";
import type { AskResult } from "../types.ts";
import { redactions } from "./redacted-store.ts";

export function secretsTold(turns: Pick<Turn, "answer" | "secrets">[]): string[] {
  return turns.flatMap(({ answer, secrets = [] }) => secrets.map((place) => answer.slice(...place)));
}

/** `told` are the turns that the model saw. */
export async function secretsInAnswer(
  { store: view }: Workspace,
  { question, answer, sources }: AskResult,
  told: Pick<Turn, "answer" | "secrets">[],
): Promise<Turn["secrets"]> {
  const store = view.unredacted ?? view;
  const ids = (await store.documents({ notes: sources })).map(({ id }) => id);
  const values = [
    ...secretsTold(told),
    ...[...(await redactions(store, ids)).values()].flatMap(({ values }) => [...values.values()]),
    ...[question, ...sources.map(({ text }) => text)].flatMap((text) =>
      findSecrets(text).map(({ start, end }) => text.slice(start, end)),
    ),
  ];
  const found = values.length > 0 ? [...answer.matchAll(patternOf(values))] : [];
  return found.length > 0 ? found.map(({ 0: value, index }) => [index, index + value.length]) : undefined;
}
