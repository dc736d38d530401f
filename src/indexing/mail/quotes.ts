/**
 * Takes out of a message what the index already has from another: the messages that it quotes, and its sender's
 * signature. The words then stand once, with the privacy of the message that first had them.
 */

import { cutText } from "../../document/cut.ts";
import { addressesIn, MAIL_LABEL } from "../../document/mail.ts";
import { itemId } from "../../formats/item-id.ts";
import { chunkSettings } from "../../origins/pipeline-version.ts";
import { isPrivateNote } from "../../privacy/coverage.ts";
import { type PrivacyRules, placeMatcher } from "../../privacy/places.ts";
import type { Config } from "../../settings/config.ts";
import type { NewDocument } from "../../store/documents.ts";
import type { Workspace } from "../../store/workspace.ts";
import { passagesOf } from "../document.ts";
import { bodyLines, type Line } from "./body.ts";
import { shareMarks } from "./copies.ts";
import { departedAmong, privateMail } from "./departed.ts";
import { isMail, type Mail, Originals, readEarlier, storedMail } from "./related.ts";
import { cutsFor, findRepeats } from "./repeats.ts";
import { type Signature, signatureOf } from "./signatures.ts";

/** Without a `workspace`, only the messages that are given count. `forgotten` are the labels of forgotten ones. */
export type MailContext = { config: Config; workspace?: Workspace; forgotten?: ReadonlySet<string> };

/** `signature` is set for a message that has just been parsed, and has one. */
type Body = { document: Mail; isNew: boolean; lines: Line[]; signature?: Signature };

function bodyOf(document: Mail, isNew: boolean): Body {
  const lines = bodyLines(document.text, document.mail.attached);
  return { document, isNew, lines, signature: isNew ? signatureOf(document, lines) : undefined };
}

/** Receipts and alerts share a subject and much of their text, and quote nothing. */
function goesBySubject({ document, lines }: Body): boolean {
  return document.mail.isReply || lines.some(({ kind }) => kind === "prefixed");
}

/** The labels of a message that this one would be a reply to, though it names no parent: of its subject, by someone in it. */
function unnamedParents({ mail, text }: Mail): string[] {
  if (!mail.isReply || mail.parents.length > 0) return [];
  return addressesIn(text).map((address) => MAIL_LABEL.written(mail.subject, itemId(address)));
}

/** Tells whether a signature is to go. An open message keeps it until another open one has it. */
async function repeatedSignatures({ workspace }: MailContext, bodies: Body[]): Promise<(body: Body) => boolean> {
  const labels = bodies.flatMap(({ signature }) => (signature ? MAIL_LABEL.signed(signature.hash) : []));
  const rules: PrivacyRules | undefined = workspace && labels.length > 0 ? await privateMail(workspace) : undefined;
  const isPrivatePlace = rules && placeMatcher(rules);
  const signedIn = async (hidePrivate?: PrivacyRules): Promise<Set<string>> => {
    const given = bodies.flatMap(({ document, isNew }) => (isNew ? document : []));
    return new Set(
      (await storedMail(workspace?.store, labels, given, { scope: { hidePrivate } })).map(({ name }) => name),
    );
  };
  const [anywhere, inOpen] = [await signedIn(), await signedIn(rules)];
  return ({ document, signature }) => {
    const label = MAIL_LABEL.signed(signature!.hash);
    const isPrivate = rules
      ? isPrivateNote(rules, document) || isPrivatePlace!(document.collection, document.path)
      : document.private;
    const isRepeated = (isPrivate ? anywhere : inOpen).has(label);
    for (const known of isPrivate ? [anywhere] : [anywhere, inOpen]) known.add(label);
    return isRepeated;
  };
}

/** These documents, ready to be stored, with the indexed messages that have to change because of them. */
export async function withoutRepeats(context: MailContext, documents: NewDocument[]): Promise<NewDocument[]> {
  const { config, workspace, forgotten } = context;
  const store = workspace && (workspace.store.unredacted ?? workspace.store);
  const arrived = documents.filter(isMail).sort((a, b) => a.mail.sent - b.mail.sent);
  const earlier = await readEarlier(store, arrived);
  const all = [...arrived, ...earlier];
  const changed: Map<NewDocument, Mail> = shareMarks(all);
  const bodies = all.map((each, at) => bodyOf(changed.get(each) ?? each, at < arrived.length));
  const originals = new Originals(store, all);
  await originals.load(
    bodies.flatMap((body) => {
      const { parents, subject } = body.document.mail;
      return [...parents.map(MAIL_LABEL.is), ...(subject && goesBySubject(body) ? [MAIL_LABEL.about(subject)] : [])];
    }),
  );
  const absent = all.flatMap(({ mail }) => originals.ancestorsOf(mail).filter((id) => !originals.has(id)));
  const departed = new Set(workspace ? await departedAmong(workspace, absent.map(MAIL_LABEL.is)) : []);
  const isRepeatedSignature = await repeatedSignatures(context, bodies);

  for (const [at, body] of bodies.entries()) {
    const { document, isNew, lines, signature } = body;
    const mail = { ...document.mail };
    const parents = [...originals.ancestorsOf(mail).map(MAIL_LABEL.is), ...(forgotten ? unnamedParents(document) : [])];
    // Of a message that is gone there are no words to compare with.
    const dropsAll = parents.some((label) => forgotten?.has(label) || departed.has(label));
    const { gone, parts } = findRepeats(lines, originals.of(mail, goesBySubject(body)), dropsAll);
    if (signature && !signature.lines.some((line) => gone.has(line))) {
      mail[isRepeatedSignature(body) ? "omits" : "signature"] = signature.hash;
      if (mail.omits) for (const line of signature.lines) gone.add(line);
    }
    mail.hasQuotes = lines.some((line) => line.kind !== "own" && line.text !== "" && !gone.has(line)) || undefined;
    const isMarked = (line: Line): boolean => line.kind === "own" && !signature?.lines.includes(line);
    const cuts = [...cutsFor(lines, gone, isMarked), ...parts].sort((a, b) => a.start - b.start);
    if (cuts.length === 0 && !isNew) continue;
    const left = cuts.length > 0 ? cutText(document, cuts) : document;
    const passages = passagesOf({ ...left, hasLines: false }, chunkSettings(config), document.date);
    changed.set(all[at]!, { ...document, ...left, passages, mail });
  }
  return [...documents.map((each) => changed.get(each) ?? each), ...earlier.flatMap((each) => changed.get(each) ?? [])];
}
