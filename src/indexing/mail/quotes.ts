/**
 * Takes out of a message what the index already has from another: the messages that it quotes, and its sender's
 * signature. The words then stand once, with the privacy of the message that first had them.
 */

import { citationName } from "../../document/citations.ts";
import { cutText } from "../../document/cut.ts";
import { MAIL_LABEL, type MailFacts } from "../../document/mail.ts";
import { itemId } from "../../formats/item-id.ts";
import { chunkSettings } from "../../origins/pipeline-version.ts";
import type { Config } from "../../settings/config.ts";
import type { NewDocument } from "../../store/documents.ts";
import type { Store } from "../../store/store.ts";
import { wholeDocuments } from "../../store/whole.ts";
import { passagesOf } from "../document.ts";
import { bodyLines, type Line, signatureLines } from "./body.ts";
import { cutsFor, findRepeats, type Shingles, shinglesOf } from "./repeats.ts";

type Mail = NewDocument & { mail: MailFacts };
type Original = { mail: MailFacts; text: string; shingles?: Shingles };

/** `store` has the other messages; without it, only those that are given count. `forgotten` are labels of forgotten ones. */
export type MailContext = { config: Config; store?: Store; forgotten?: ReadonlySet<string> };

/** Of the messages that share a subject, only this many are compared. */
const MOST_BY_SUBJECT = 30;

function isMail(document: NewDocument): document is Mail {
  return document.mail !== undefined;
}

/** Uploads are left alone: whoever may upload must not learn from a cut what the owner's mail says. */
async function storedMail(
  store: Store,
  labels: string[],
  mostOfEach = Infinity,
): Promise<{ id: number; name: string }[]> {
  const found = Map.groupBy(await store.documentsByMail([...new Set(labels)], {}), ({ name }) => name);
  const ids = [...found.values()].flatMap((some) =>
    some
      .map(({ documentId }) => documentId)
      .sort((a, b) => b - a)
      .slice(0, mostOfEach),
  );
  const documents = await store.documentsById(ids, {});
  return documents.flatMap((each) => (each.origin === "file" ? { id: each.id, name: citationName(each) } : []));
}

/** The indexed replies to these messages, which were read before them. */
async function earlierReplies(store: Store, arrived: Mail[], names: Set<string>): Promise<Mail[]> {
  const labels = arrived.flatMap(({ mail }) => [MAIL_LABEL.answers(mail.id), MAIL_LABEL.quotes(mail.subject)]);
  const ids = (await storedMail(store, labels)).flatMap(({ id, name }) => (names.has(name) ? [] : id));
  return ids.length > 0
    ? ((await Array.fromAsync(wholeDocuments(store, { ids }))).flat() as NewDocument[]).filter(isMail)
    : [];
}

function originalLabels({ parents, subject }: MailFacts, bySubject: boolean): string[] {
  return [...parents.toReversed().map(MAIL_LABEL.is), ...(bySubject && subject ? [MAIL_LABEL.about(subject)] : [])];
}

async function originalsByLabel(
  store: Store | undefined,
  given: Mail[],
  labels: string[],
): Promise<Map<string, Original[]>> {
  const names = new Set(given.map(citationName));
  const stored = store ? await storedMail(store, labels, MOST_BY_SUBJECT) : [];
  const ids = stored.flatMap(({ id, name }) => (names.has(name) ? [] : id));
  const [texts, facts] = [await store?.texts(ids), await store?.facts(ids)];
  const others = ids.flatMap((id) =>
    facts!.get(id)?.mail ? { mail: facts!.get(id)!.mail!, text: texts!.get(id)! } : [],
  );
  const byLabel = new Map<string, Original[]>();
  for (const { mail, text } of [...others, ...given].sort((a, b) => b.mail.sent - a.mail.sent)) {
    const original = { mail, text };
    for (const label of [MAIL_LABEL.is(mail.id), MAIL_LABEL.about(mail.subject)])
      byLabel.getOrInsertComputed(label, () => []).push(original);
  }
  return byLabel;
}

function signatureOf({ fields }: Mail, lines: Line[]): { lines: Line[]; hash: string } | undefined {
  const [sender = ""] = fields.from ?? [];
  const own = signatureLines(lines, sender);
  return own.length > 0 ? { lines: own, hash: itemId([sender, ...own.map(({ text }) => text)].join("\n")) } : undefined;
}

/** The labels of those of these signatures that another indexed message has. */
async function knownSignatures(store: Store | undefined, hashes: string[], names: Set<string>): Promise<Set<string>> {
  const found = (await store?.documentsByMail([...new Set(hashes)].map(MAIL_LABEL.signed), {})) ?? [];
  const owners = await store?.documentsById(
    found.map(({ documentId }) => documentId),
    {},
  );
  const others = new Set(
    owners?.flatMap((each) => (each.origin === "file" && !names.has(citationName(each)) ? each.id : [])),
  );
  return new Set(found.flatMap(({ name, documentId }) => (others.has(documentId) ? name : [])));
}

function isQuoted({ kind, text }: Line): boolean {
  return kind !== "own" && text !== "";
}

/** These documents, ready to be stored, with the indexed replies that quote them and so have to change too. */
export async function withoutRepeats(context: MailContext, documents: NewDocument[]): Promise<NewDocument[]> {
  const { config, forgotten } = context;
  const store = context.store?.unredacted ?? context.store;
  const arrived = documents.filter(isMail).sort((a, b) => a.mail.sent - b.mail.sent);
  const names = new Set(arrived.map(citationName));
  const replies = store ? await earlierReplies(store, arrived, names) : [];
  const bodies = new Map([...arrived, ...replies].map((each) => [each, bodyLines(each.text, each.mail.attached)]));
  const wanted = new Map(
    Array.from(bodies, ([each, lines]) => [each, originalLabels(each.mail, each.mail.isReply || lines.some(isQuoted))]),
  );
  const originals = await originalsByLabel(store, [...bodies.keys()], [...wanted.values()].flat());
  const signatures = new Map(arrived.map((each) => [each, signatureOf(each, bodies.get(each)!)]));
  const signed = await knownSignatures(
    store,
    [...signatures.values()].flatMap((each) => each?.hash ?? []),
    names,
  );

  const changed = new Map<NewDocument, NewDocument>();
  for (const [document, lines] of bodies) {
    const mail = { ...document.mail };
    const labels = wanted.get(document)!;
    // Two messages of one subject must not each lose what they share, so only the earlier one is an original.
    const earlier = labels.flatMap((label) =>
      (originals.get(label) ?? [])
        .filter((each) => mail.parents.includes(each.mail.id) || each.mail.sent < mail.sent)
        .slice(0, MOST_BY_SUBJECT),
    );
    const shingles = [...new Set(earlier)].map((each) => (each.shingles ??= shinglesOf(each.text)));
    const dropsAll = originalLabels(mail, mail.parents.length === 0).some((label) => forgotten?.has(label));
    const { gone, parts } =
      shingles.length > 0 || dropsAll ? findRepeats(lines, shingles, dropsAll) : { gone: new Set<Line>(), parts: [] };
    const signature = signatures.get(document);
    if (signature && signed.has(MAIL_LABEL.signed(signature.hash))) for (const line of signature.lines) gone.add(line);
    else if (signature && !signature.lines.some((line) => gone.has(line))) {
      mail.signature = signature.hash;
      signed.add(MAIL_LABEL.signed(signature.hash));
    }
    mail.hasQuotes = lines.some((line) => isQuoted(line) && !gone.has(line)) || undefined;
    const isMarked = (line: Line): boolean => line.kind === "own" && !signature?.lines.includes(line);
    const cuts = [...cutsFor(lines, gone, isMarked), ...parts].sort((a, b) => a.start - b.start);
    if (cuts.length === 0 && !signatures.has(document)) continue;
    const left = cuts.length > 0 ? cutText(document, cuts) : document;
    const passages = passagesOf({ ...left, hasLines: false }, chunkSettings(config), document.date);
    changed.set(document, { ...document, ...left, passages, mail });
  }
  return [...documents.map((each) => changed.get(each) ?? each), ...replies.flatMap((each) => changed.get(each) ?? [])];
}
