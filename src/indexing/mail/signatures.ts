/** A signature is kept in one message of those that have it. When that one leaves the index, another gets it back. */

import { type Block, moveBlock } from "../../document/blocks.ts";
import { MAIL_LABEL } from "../../document/mail.ts";
import { itemId } from "../../formats/item-id.ts";
import { chunkSettings } from "../../origins/pipeline-version.ts";
import type { Config } from "../../settings/config.ts";
import { startingWith } from "../../store/labels.ts";
import type { Scope } from "../../store/store.ts";
import type { Workspace } from "../../store/workspace.ts";
import { passagesOf } from "../document.ts";
import { bodyLines, type Line, signatureLines } from "./body.ts";
import { privateMail } from "./departed.ts";
import { type Mail, readMail, storedMail } from "./related.ts";

export type Signature = { lines: Line[]; hash: string };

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

/** Call it before the documents of this scope are removed. An open message is preferred, since all may see it. */
export async function handOnSignatures(workspace: Workspace, going: Scope): Promise<void> {
  const store = workspace.store.unredacted ?? workspace.store;
  const prefix = MAIL_LABEL.signed("");
  const keepers = await store.labels(startingWith("mail", prefix), going);
  if (keepers.length === 0) return;
  const leaving = new Set((await store.documents(going)).map(({ id }) => id));
  const hashes = new Set(keepers.map(({ value }) => value.slice(prefix.length)));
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
  if (heirs.size === 0) return;
  const ids = keepers.flatMap(({ value, documentId }) => (heirs.has(value.slice(prefix.length)) ? documentId : []));
  // The hash shows that these are the very lines that the heir had, so nothing of a private message passes with them.
  const signatures = new Map(
    (await readMail(store, ids))
      .map((each) => signatureOf(each, bodyLines(each.text, each.mail.attached)))
      .map((each) => [each?.hash, each]),
  );
  const changed = (await readMail(store, [...heirs.values()])).flatMap((heir) => {
    const signature = signatures.get(heir.mail.omits);
    return signature ? withSignature(workspace.config, heir, signature) : [];
  });
  if (changed.length > 0) await store.replaceDocuments(changed);
}
