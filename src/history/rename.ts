/** Has saved chats and the server's answers follow a collection to its new name. The history's files are left as written. */
import { rewriteTable } from "../store/data.ts";
import type { NoteName } from "../store/documents.ts";
import type { Workspace } from "../store/workspace.ts";
import { openArchive } from "./archive.ts";
import { feedbackTable } from "./feedback.ts";
import { answerTable } from "./served.ts";
import { allSessions } from "./sessions.ts";
import { traceTable } from "./traces.ts";
import type { SavedConversation } from "./types.ts";

export async function renameInHistory({ config, data, notify }: Workspace, from: string, to: string): Promise<void> {
  const note = <T extends NoteName>(each: T): T => (each.collection === from ? { ...each, collection: to } : each);
  const answered = <T extends { answer: string; sources: NoteName[] }>(saved: T): T => {
    const paths = new Set(saved.sources.flatMap(({ collection, path }) => (collection === from ? path : [])));
    const cited = (text: string, path: string): string =>
      text.replace(new RegExp(`(?<![\\p{L}\\p{N}/])${RegExp.escape(`${from}/${path}`)}`, "gu"), () => `${to}/${path}`);
    return { ...saved, answer: [...paths].reduce(cited, saved.answer), sources: saved.sources.map(note) };
  };
  const chat = <T extends SavedConversation>(saved: T): T => {
    // The sources of a chat with --from are not collections, whatever their names.
    if (saved.from) return saved;
    const collections = saved.collections?.map((name) => (name === from ? to : name)) ?? null;
    return { ...saved, collections, turns: saved.turns.map(answered) };
  };

  await rewriteTable(traceTable(data), (traces) => traces.map(note));
  await rewriteTable(answerTable(data), (saved) => ({ ...saved, answer: answered(saved.answer) }));
  await rewriteTable(feedbackTable(data), (saved) => {
    return {
      ...saved,
      cited: saved.cited.map((name) => (name.startsWith(`${from}/`) ? to + name.slice(from.length) : name)),
    };
  });
  const { sessions } = openArchive(config);
  const all = await allSessions(sessions, notify);
  // Saving makes a chat the latest, so those after the oldest that changes are saved too, in their order.
  const oldest = all.findLastIndex((session) => !Bun.deepEquals(chat(session), session));
  for (const session of all.slice(0, oldest + 1).reverse()) await sessions.save(chat(session));
  const last = await sessions.last().catch(() => null);
  if (last) await sessions.setLast(chat(last));
}
