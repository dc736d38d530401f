/**
 * The one way out. Text of notes that leaves for a remote model, an MCP client or an HTTP client is checked here, by
 * the rules and the files as they are at that moment. What cannot be told is private.
 */

import { citationName } from "../document/citations.ts";
import { BrainError } from "../errors.ts";
import { logSent, type Recipient } from "../history/sent.ts";
import { readTraces } from "../history/traces.ts";
import { checkDocuments } from "../indexing/fresh.ts";
import { isReadByThisVersion } from "../origins/pipeline-version.ts";
import type { ClearedPrompt, Prompt } from "../providers/provider.ts";
import type { Turn } from "../requests.ts";
import { currentConfig } from "../settings/config.ts";
import { type Collection, findCollections } from "../store/collections.ts";
import type { NoteName, StoredDocument } from "../store/documents.ts";
import type { EmbeddingInput } from "../store/store.ts";
import type { Workspace } from "../store/workspace.ts";
import { isPrivateNote, type PrivacyRules, privacyOf } from "./coverage.ts";

/** Makes a prompt fit to be sent, given every note whose text, title or path is in it. */
export type Outbound = (prompt: Prompt, notes: NoteName[]) => ClearedPrompt;

/** A file that has changed since it was indexed is read again, since the change may be its mark. */
async function isMarkedSince(
  workspace: Workspace,
  rules: PrivacyRules,
  collections: Collection[],
  document: StoredDocument,
): Promise<boolean> {
  if ((await checkDocuments(workspace, collections, [document])).get(document.id) === "changed") {
    const revision = await (await import("../origins/revision.ts")).readRevision(workspace, collections, document);
    return revision === null || isPrivateNote(rules, revision);
  }
  if (isReadByThisVersion(document)) return false;
  // The marks that count may have changed since it was indexed.
  const text = (await workspace.store.texts([document.id])).get(document.id);
  return text === undefined || isPrivateNote(rules, (await import("./marks.ts")).marksOf(document.path, text));
}

/** Those of these notes that may leave now. One that is not indexed is not among them. */
export async function openNotes(workspace: Workspace, notes: NoteName[]): Promise<Map<string, StoredDocument>> {
  const rules = await privacyOf(workspace);
  const collections = await findCollections(workspace.data);
  const open = new Map<string, StoredDocument>();
  for (const document of await workspace.store.documents({ notes, hidePrivate: rules })) {
    if (!(await isMarkedSince(workspace, rules, collections, document))) open.set(citationName(document), document);
  }
  return open;
}

export async function isOpen(workspace: Workspace, note: NoteName): Promise<boolean> {
  return (await openNotes(workspace, [note])).size > 0;
}

export function becamePrivate(): BrainError {
  const message = "A note became private, or was moved or deleted, while it was being used, so it was not sent.";
  return new BrainError("private-note", { message, fix: "try again, or first run brain index" });
}

/** Throws if one of these notes may not go to a remote model, and else logs them. */
async function release(
  workspace: Workspace,
  recipient: Recipient,
  notes: NoteName[],
  { includePrivate = false, earlier = [] }: { includePrivate?: boolean; earlier?: NoteName[] } = {},
): Promise<void> {
  // A broken configuration stops even a prompt without notes: it may be the one that named another provider.
  currentConfig(workspace.config);
  if (notes.length + earlier.length === 0) return;
  const open = includePrivate ? null : await openNotes(workspace, notes);
  if (open && notes.some((note) => !open.has(citationName(note)))) throw becamePrivate();
  const documents = open ? [...open.values()] : await workspace.store.documents({ notes });
  await logSent(workspace, recipient, [...documents, ...earlier]);
}

/** `turns` are those that the prompts may repeat. Their notes are checked with each prompt's own. */
export function outboundFor(
  workspace: Workspace,
  { includePrivate, turns = [] }: { includePrivate?: boolean; turns?: Turn[] } = {},
): Outbound {
  const traces = [...new Set(turns.flatMap((turn) => turn.traces ?? []))];
  const clear = async (recipient: Recipient, notes: NoteName[]): Promise<void> => {
    if (traces.length > 0 && !includePrivate) {
      const { withheldAnswers } = await import("./earlier-answers.ts");
      if ((await withheldAnswers(workspace, [{ traces, sources: [] }])).size > 0) throw becamePrivate();
    }
    const earlier = [...(await readTraces(workspace.data, traces)).values()].flat();
    await release(workspace, recipient, notes, { includePrivate, earlier });
  };
  return (prompt, notes) => ({ ...prompt, clear: (recipient: Recipient) => clear(recipient, notes) }) as ClearedPrompt;
}

/** For a prompt made only of what the user typed. */
export function withoutNotes({ config }: Pick<Workspace, "config">, prompt: Prompt): ClearedPrompt {
  return { ...prompt, clear: async (_: Recipient) => void currentConfig(config) } as ClearedPrompt;
}

/** For work that can do without some notes: those of these items whose note may go to a remote model now, logged. */
export async function releasable<Item extends { document: NoteName }>(
  workspace: Workspace,
  recipient: Recipient,
  items: Item[],
): Promise<Item[]> {
  const open = await openNotes(
    workspace,
    items.map(({ document }) => document),
  );
  if (open.size > 0) await logSent(workspace, recipient, [...open.values()]);
  return items.filter(({ document }) => open.has(citationName(document)));
}

/** The passages that a remote embedder may be sent now, logged. Text that an open note also has is open. */
export async function releaseInputs(
  workspace: Workspace,
  embedder: string,
  inputs: EmbeddingInput[],
): Promise<EmbeddingInput[]> {
  const { store } = workspace;
  const holders = await store.documents({ vectorKeys: inputs.map(({ key }) => key) });
  const notes = [...(await openNotes(workspace, holders)).values()];
  const kept: EmbeddingInput[] = [];
  for (const input of inputs) {
    if ((await store.documents({ notes, vectorKeys: [input.key] })).length > 0) kept.push(input);
  }
  if (kept.length > 0) await logSent(workspace, { to: embedder, purpose: "embed" }, notes);
  return kept;
}
