/** The indexed messages that bear on new ones. Uploads are none: whoever may upload must learn nothing of the owner's mail. */

import { citationName } from "../../document/citations.ts";
import { MAIL_LABEL, type MailFacts } from "../../document/mail.ts";
import type { NewDocument } from "../../store/documents.ts";
import type { Scope, Store } from "../../store/store.ts";
import { wholeDocuments } from "../../store/whole.ts";
import { type Shingles, shinglesOf } from "./repeats.ts";

export type Mail = NewDocument & { mail: MailFacts };

/** Of the messages that share a subject, only this many are compared. */
const MOST_BY_SUBJECT = 30;

export function isMail(document: NewDocument): document is Mail {
  return document.mail !== undefined;
}

/** The newest `mostOfEach` with each label, but for those that `given` is about to replace. */
export async function storedMail(
  store: Store | undefined,
  labels: string[],
  given: Mail[],
  { mostOfEach = Infinity, scope = {} }: { mostOfEach?: number; scope?: Scope } = {},
): Promise<{ name: string; documentId: number }[]> {
  if (!store || labels.length === 0) return [];
  const byLabel = Map.groupBy(await store.documentsByMail([...new Set(labels)], scope), ({ name }) => name);
  const found = [...byLabel.values()].flatMap((some) =>
    some.sort((a, b) => b.documentId - a.documentId).slice(0, mostOfEach),
  );
  const names = new Set(given.map(citationName));
  const documents = await store.documentsById(
    found.map(({ documentId }) => documentId),
    {},
  );
  const ids = new Set(
    documents.flatMap((each) => (each.origin === "file" && !names.has(citationName(each)) ? each.id : [])),
  );
  return found.filter(({ documentId }) => ids.has(documentId));
}

/** The replies to these messages that were read before them, and their copies in other files. */
export async function readEarlier(store: Store | undefined, arrived: Mail[]): Promise<Mail[]> {
  const { is, answers, quotes } = MAIL_LABEL;
  const labels = arrived.flatMap(({ mail }) => [is(mail.id), answers(mail.id), quotes(mail.subject)]);
  const ids = (await storedMail(store, labels, arrived)).map(({ documentId }) => documentId);
  return ids.length > 0 ? readMail(store!, ids) : [];
}

export async function readMail(store: Store, ids: number[]): Promise<Mail[]> {
  const batches: NewDocument[][] = await Array.fromAsync(wholeDocuments(store, { ids }));
  return batches.flat().filter(isMail);
}

export class Original {
  private known?: Shingles;

  constructor(
    readonly mail: MailFacts,
    readonly text: string,
  ) {}

  get shingles(): Shingles {
    this.known ??= shinglesOf(this.text);
    return this.known;
  }
}

/** The messages that others may quote: those that are given, and the indexed ones that have been asked for. */
export class Originals {
  private readonly byLabel = new Map<string, Original[]>();
  private readonly asked = new Set<string>();
  private readonly read = new Set<number>();

  constructor(
    private readonly store: Store | undefined,
    private readonly given: Mail[],
  ) {
    for (const { mail, text } of given) this.add(new Original(mail, text));
  }

  /** With their parents, and those of these: a mail program may name only the message that is answered. */
  async load(labels: string[]): Promise<void> {
    const wanted = labels.filter((label) => !this.asked.has(label));
    for (const label of wanted) this.asked.add(label);
    const found = await storedMail(this.store, wanted, this.given, { mostOfEach: MOST_BY_SUBJECT });
    const ids = [...new Set(found.map(({ documentId }) => documentId))].filter((id) => !this.read.has(id));
    if (ids.length === 0) return;
    const [texts, facts] = [await this.store!.texts(ids), await this.store!.facts(ids)];
    for (const [id, { mail }] of facts)
      if (mail && this.read.add(id)) this.add(new Original(mail, texts.get(id) ?? ""));
    await this.load([...facts.values()].flatMap(({ mail }) => mail?.parents.map(MAIL_LABEL.is) ?? []));
  }

  has(id: string): boolean {
    return this.byLabel.has(MAIL_LABEL.is(id));
  }

  /** The ids of all that a message descends from, as far as is known, nearest first. */
  ancestorsOf({ id, parents }: MailFacts): string[] {
    const ids = new Set(parents.toReversed());
    for (const each of ids)
      for (const { mail } of this.byLabel.get(MAIL_LABEL.is(each)) ?? [])
        for (const parent of mail.parents) ids.add(parent);
    ids.delete(id);
    return [...ids];
  }

  /** Two messages of one subject must not each lose what they share, so only the earlier one is an original. */
  of(mail: MailFacts, bySubject: boolean): Original[] {
    const alike = bySubject && mail.subject ? (this.byLabel.get(MAIL_LABEL.about(mail.subject)) ?? []) : [];
    const earlier = alike.filter((each) => each.mail.sent < mail.sent).sort((a, b) => b.mail.sent - a.mail.sent);
    const ancestors = this.ancestorsOf(mail).flatMap((id) => this.byLabel.get(MAIL_LABEL.is(id)) ?? []);
    return [...new Set([...ancestors, ...earlier.slice(0, MOST_BY_SUBJECT)])];
  }

  private add(original: Original): void {
    const { id, subject } = original.mail;
    for (const label of [MAIL_LABEL.is(id), MAIL_LABEL.about(subject)])
      this.byLabel.getOrInsert(label, []).push(original);
  }
}
