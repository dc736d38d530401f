/** A signature is kept in one message of those that have it. When that one leaves the index, another gets it back. */

import { type Block, moveBlock } from "../../document/blocks.ts";
import { citationName } from "../../document/citations.ts";
import { MAIL_LABEL } from "../../document/mail.ts";
import { itemId } from "../../formats/item-id.ts";
import { chunkSettings } from "../../origins/pipeline-version.ts";
import type { Config } from "../../settings/config.ts";
import type { NewDocument } from "../../store/documents.ts";
import { startingWith } from "../../store/labels.ts";
import type { Scope } from "../../store/store.ts";
import type { Workspace } from "../../store/workspace.ts";
import { passagesOf } from "../document.ts";
import { bodyLines, type Line, signatureLines } from "./body.ts";
import { privateMail } from "./departed.ts";
import { isMail, type Mail, readMail, storedMail } from "./related.ts";

export type Signature = { lines: Line[]; hash: string };

/** An indexed message that has a signature, with the `hash` of that. */
type Keeper = { id: number; collection: string; path: string; hash: string };

/** `body` are the message's `bodyLines`. */
export function signatureOf({ fields }: Mail, body: Line[]): Signature | undefined {
  const [sender = ""] = fields.from ?? [];
  const lines = signatureLines(body, sender);
  return lines.length > 0 ? { lines, hash: itemId([sender, ...lines.map(({ text }) => text)].join("\n")) } : undefined;
}

/** It goes between the body and the attachments. */
function withSignature(config: Config, heir: Mail, { lines, hash }: Signature): Mail {
  const at = heir.text.length - heir.mail.attached;
  const added = `\n\n${lines.map(({ text }) => text).join("\n")}`;
  const [start, end] = [at + 2, at + added.length];
  const text = heir.text.slice(0, at) + added + heir.text.slice(at);
  const { body = [], attached = [] } = Object.groupBy(heir.blocks, (each) => (each.start < at ? "body" : "attached"));
  const own: Block = { kind: "paragraph", start, end, textStart: start, textEnd: end, parent: null };
  const blocks = [...body, own, ...attached.map((each) => moveBlock(each, added.length))];
  const passages = passagesOf({ text, blocks, hasLines: false }, chunkSettings(config), heir.date);
  return { ...heir, text, blocks, passages, mail: { ...heir.mail, signature: hash, omits: undefined } };
}

/** Those of `heirs` that omit a signature that one of `leaving` has, each with it. */
function inherit(config: Config, leaving: Mail[], heirs: Mail[]): Mail[] {
  // The hash shows that these are the very lines that the heir had, so nothing of a private message passes with them.
  const signatures = new Map(
    leaving
      .map((each) => signatureOf(each, bodyLines(each.text, each.mail.attached)))
      .map((each) => [each?.hash, each]),
  );
  return heirs.flatMap((heir) => {
    const signature = signatures.get(heir.mail.omits);
    return signature ? withSignature(config, heir, signature) : [];
  });
}

/** For the messages of one upload or download, which are compared with no others. Returns those of `staying` that change. */
export function withSignaturesOf(config: Config, leaving: NewDocument[], staying: NewDocument[]): Mail[] {
  const keepers = leaving.filter(isMail).filter(({ mail }) => mail.signature);
  const heirs = [...new Set(keepers.map(({ mail }) => mail.signature))].flatMap((hash) => {
    const signed = staying.filter(isMail).filter(({ mail }) => (mail.signature ?? mail.omits) === hash);
    const open = signed.filter((each) => !each.private);
    const candidates = open.length > 0 ? open : signed;
    return candidates.some(({ mail }) => mail.signature) ? [] : candidates.slice(-1);
  });
  return inherit(config, keepers, heirs);
}

/** The mail of all files is compared as one. */
async function heirsInFiles(workspace: Workspace, keepers: Keeper[], leaving: Set<number>): Promise<Mail[]> {
  if (keepers.length === 0) return [];
  const store = workspace.store.unredacted ?? workspace.store;
  const hashes = new Set(keepers.map(({ hash }) => hash));
  const heirs = new Map<string, number>();
  for (const scope of [{ hidePrivate: await privateMail(workspace) }, {}]) {
    const labels = [...hashes].flatMap((hash) => [MAIL_LABEL.signed(hash), MAIL_LABEL.omits(hash)]);
    const staying = (await storedMail(store, labels, [], { scope })).filter((each) => !leaving.has(each.documentId));
    const byLabel = Map.groupBy(staying, ({ name }) => name);
    for (const hash of hashes) {
      const [isKept, heir] = [byLabel.has(MAIL_LABEL.signed(hash)), byLabel.get(MAIL_LABEL.omits(hash))?.[0]];
      if (heir && !isKept) heirs.set(hash, heir.documentId);
      if (heir || isKept) hashes.delete(hash);
    }
  }
  if (heirs.size === 0) return [];
  const ids = keepers.flatMap(({ hash, id }) => (heirs.has(hash) ? id : []));
  return inherit(workspace.config, await readMail(store, ids), await readMail(store, [...heirs.values()]));
}

async function heirsInUploads(workspace: Workspace, keepers: Keeper[], leaving: Set<number>): Promise<Mail[]> {
  if (keepers.length === 0) return [];
  const store = workspace.store.unredacted ?? workspace.store;
  const changed: Mail[] = [];
  for (const own of Map.groupBy(keepers, ({ collection, path }) => citationName({ collection, path })).values()) {
    const { collection, path } = own[0]!;
    const labels = own.flatMap(({ hash }) => [MAIL_LABEL.signed(hash), MAIL_LABEL.omits(hash)]);
    const signed = await store.documentsByMail([...new Set(labels)], { notes: [{ collection, path }] });
    const staying = signed.flatMap(({ documentId }) => (leaving.has(documentId) ? [] : documentId));
    if (staying.length === 0) continue;
    const going = await readMail(
      store,
      own.map(({ id }) => id),
    );
    changed.push(...withSignaturesOf(workspace.config, going, await readMail(store, staying)));
  }
  return changed;
}

/** Runs before the documents of this scope are removed. An open message is preferred, since all may see it. */
export async function handOnSignatures(workspace: Workspace, going: Scope): Promise<void> {
  const store = workspace.store.unredacted ?? workspace.store;
  const prefix = MAIL_LABEL.signed("");
  const labels = await store.labels(startingWith("mail", prefix), going);
  if (labels.length === 0) return;
  const hashes = new Map(labels.map(({ documentId, value }) => [documentId, value.slice(prefix.length)]));
  const documents = await store.documents(going);
  const leaving = new Set(documents.map(({ id }) => id));
  const keepers = documents.flatMap((each) => (hashes.has(each.id) ? { ...each, hash: hashes.get(each.id)! } : []));
  const { files = [], uploads = [] } = Object.groupBy(keepers, ({ origin }) =>
    origin === "file" ? "files" : "uploads",
  );
  const changed = [
    ...(await heirsInFiles(workspace, files, leaving)),
    ...(await heirsInUploads(workspace, uploads, leaving)),
  ];
  if (changed.length > 0) await store.replaceDocuments(changed);
}
