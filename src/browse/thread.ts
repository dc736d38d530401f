/** The messages of a mail's thread, in whichever files they are. */

import { MAIL_LABEL, type MailFacts } from "../document/mail.ts";
import type { View } from "../graph/notes.ts";
import { checkDocuments, isUnchecked } from "../origins/freshness.ts";
import type { StoredDocument } from "../store/documents.ts";
import type { Workspace } from "../store/workspace.ts";

export type ThreadMessage = StoredDocument & { mail: MailFacts; stale?: true };

/** A longer thread is cut to those nearest in time. */
const MOST_MESSAGES = 50;
const MOST_READ = 500;
/** A reply that names no parent belongs with a message of its subject only if that is at most this much older. */
const LONGEST_PAUSE_MS = 60 * 86_400_000;

function labelsAround({ id, parents, subject }: MailFacts, bySubject: boolean): string[] {
  const ids = [id, ...parents].flatMap((each) => [MAIL_LABEL.is(each), MAIL_LABEL.answers(each)]);
  return bySubject && subject ? [...ids, MAIL_LABEL.about(subject)] : ids;
}

function follows(reply: MailFacts, earlier: MailFacts): boolean {
  if (reply.parents.length > 0) return reply.parents.some((id) => id === earlier.id || earlier.parents.includes(id));
  const pause = reply.sent - earlier.sent;
  return reply.isReply === true && reply.subject === earlier.subject && pause > 0 && pause < LONGEST_PAUSE_MS;
}

async function connected({ store, scope }: View, start: number, own: MailFacts): Promise<Map<number, MailFacts>> {
  const [thread, read] = [new Map([[start, own]]), new Map([[start, own]])];
  for (let newest = [own]; newest.length > 0; ) {
    const found = await store.documentsByMail(
      newest.flatMap((each) => labelsAround(each, each === own)),
      scope,
    );
    const unread = [...new Set(found.map(({ documentId }) => documentId))].filter((id) => !read.has(id));
    const nearest = unread.sort((a, b) => Math.abs(a - start) - Math.abs(b - start)).slice(0, MOST_READ - read.size);
    for (const [id, { mail }] of await store.facts(nearest)) if (mail) read.set(id, mail);
    const joining = [...read].filter(
      ([id, mail]) => !thread.has(id) && newest.some((each) => follows(mail, each) || follows(each, mail)),
    );
    for (const [id, mail] of joining) thread.set(id, mail);
    newest = joining.map(([, mail]) => mail);
  }
  return thread;
}

/** Oldest first, with the message itself, and each only once. Empty for a document that is no mail, or is alone. */
export async function threadOf(workspace: Workspace, view: View, document: StoredDocument): Promise<ThreadMessage[]> {
  const { store, scope, collections } = view;
  const own = (await store.facts([document.id])).get(document.id)?.mail;
  if (!own) return [];
  const facts = await connected(view, document.id, own);
  const copies = new Map([...facts].reverse().map(([id, mail]) => [mail.id, id]));
  const distance = (id: number): number => Math.abs(facts.get(id)!.sent - own.sent);
  const ids = [...copies.values()].sort((a, b) => distance(a) - distance(b)).slice(0, MOST_MESSAGES);
  const documents = await store.documentsById(ids, scope);
  const verdicts = await checkDocuments(workspace, collections, documents);
  const thread = documents.flatMap((each): ThreadMessage | [] => {
    const verdict = verdicts.get(each.id);
    if (verdict === "changed" || (scope.hidePrivate && isUnchecked(workspace, each, verdict))) return [];
    return { ...each, mail: facts.get(each.id)!, ...(verdict === "stale" && { stale: true }) };
  });
  return thread.length > 1 ? thread.sort((a, b) => a.mail.sent - b.mail.sent || a.id - b.id) : [];
}
