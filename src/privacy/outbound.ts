/**
 * The one way out. Text of notes that leaves for a remote model, an MCP client or an HTTP client is checked here, by
 * the rules and the files as they are at that moment. What cannot be told is private.
 */

import { citationName } from "../document/citations.ts";
import { conceal } from "../document/secrets/redact.ts";
import { logSent, type Recipient } from "../history/sent.ts";
import { readTraces } from "../history/traces.ts";
import type { ClearedPrompt, Prompt } from "../providers/provider.ts";
import type { Turn } from "../requests.ts";
import { currentConfig } from "../settings/config.ts";
import type { NoteName } from "../store/documents.ts";
import type { EmbeddingInput } from "../store/store.ts";
import type { Workspace } from "../store/workspace.ts";
import { sharesPrivate } from "./audience.ts";
import type { CatchUpWith } from "./earlier-answers.ts";
import { becamePrivate, openNotes } from "./open-notes.ts";
import { redactPrompt } from "./redacted-prompt.ts";
import { secretsTold } from "./told-secrets.ts";

/** Makes a prompt fit to be sent, given every note whose text, title or path is in it. */
export type Outbound = (prompt: Prompt, notes: NoteName[]) => ClearedPrompt;

/** Throws if one of these notes may not go to a remote model, and else logs them. */
async function release(
  workspace: Workspace,
  recipient: Recipient,
  notes: NoteName[],
  earlier: NoteName[],
): Promise<void> {
  // A broken configuration stops even a prompt without notes: it may be the one that named another provider.
  currentConfig(workspace.config);
  if (notes.length + earlier.length === 0) return;
  const open = sharesPrivate(workspace) ? null : await openNotes(workspace, notes);
  if (open && notes.some((note) => !open.has(citationName(note)))) throw becamePrivate();
  const documents = open ? [...open.values()] : await workspace.store.documents({ notes });
  await logSent(workspace, recipient, [...documents, ...earlier]);
}

/** Turns that a prompt may repeat, with the way to bring the index up to date before their notes are checked. */
export type EarlierTurns = { turns: Turn[]; catchUp: CatchUpWith };

/** The notes of earlier turns are checked with each prompt's own. `isRedacted`: its notes were read as `outgoing` gives them. */
export function outboundFor(workspace: Workspace, told?: EarlierTurns, isRedacted = false): Outbound {
  const traces = [...new Set(told?.turns.flatMap((turn) => turn.traces ?? []))];
  const clear = async (recipient: Recipient, prompt: Prompt, notes: NoteName[]): Promise<Prompt> => {
    if (traces.length > 0 && !sharesPrivate(workspace)) {
      const { withheldAnswers } = await import("./earlier-answers.ts");
      if ((await withheldAnswers(workspace, [{ traces, sources: [] }], told!.catchUp)).size > 0) throw becamePrivate();
    }
    const earlier = [...(await readTraces(workspace.data, traces)).values()].flat();
    await release(workspace, recipient, notes, earlier);
    return redactPrompt(workspace, prompt, isRedacted, secretsTold(told?.turns ?? []));
  };
  return (prompt, notes) =>
    ({ ...prompt, clear: (recipient: Recipient, sent: Prompt) => clear(recipient, sent, notes) }) as ClearedPrompt;
}

/** For a prompt made only of what the user typed. */
export function withoutNotes({ config }: Pick<Workspace, "config">, prompt: Prompt): ClearedPrompt {
  const clear = async (_: Recipient, sent: Prompt): Promise<Prompt> => {
    currentConfig(config);
    return { ...sent, messages: sent.messages.map(({ role, content }) => ({ role, content: conceal(content) })) };
  };
  return { ...prompt, clear } as ClearedPrompt;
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
