/** From an answer to what is kept of it, and from what is kept to what a model may be told. */

import type { HistoryEntry, SavedTurn } from "../history/archive.ts";
import { localTime } from "../history/format.ts";
import type { AskOptions, Turn } from "../requests.ts";
import { resolveScope } from "../scope/scope.ts";
import type { Workspace } from "../store/workspace.ts";
import type { AskResult, Source } from "../types.ts";

export const REMEMBERED_TURNS = 10;

/** A note that is gone counts too, since nothing is left to say that it was public. */
async function anyPrivate(workspace: Workspace, sources: Source[]): Promise<boolean> {
  const { scope } = await resolveScope(workspace, { includePrivate: false });
  for (const name of new Set(sources.map(({ collection, path }) => `${collection}/${path}`))) {
    const visible = await workspace.store.documentsByPath(name, scope);
    if (!visible.some(({ collection, path }) => `${collection}/${path}` === name)) return true;
  }
  return false;
}

/** `told` are the turns that the model saw, whose private content it may have repeated. */
export async function turnOf(workspace: Workspace, result: AskResult, told: SavedTurn[]): Promise<SavedTurn> {
  const { question, answer, mode, provider, model, sources } = result;
  const isPrivate = told.some((turn) => turn.private) || (await anyPrivate(workspace, sources));
  return {
    ...{ question, answer, date: new Date().toISOString(), mode, model: model ?? provider },
    sources: sources.map((source) => ({ ...source, text: "" })),
    ...(isPrivate && { private: true }),
  };
}

/** The latest turns, without those from private notes when the next answer is written elsewhere. */
export async function turnsToTell(workspace: Workspace, turns: SavedTurn[], options: AskOptions): Promise<SavedTurn[]> {
  const latest = turns.slice(-REMEMBERED_TURNS);
  if (options.includePrivate || !latest.some((turn) => turn.private)) return latest;
  const { chooseProvider } = await import("../providers/choose.ts");
  const provider = await chooseProvider({ config: workspace.config, notify() {} }, options);
  if (!provider?.remote) return latest;
  const message = `Earlier answers that drew on private notes are kept from ${provider.name}.`;
  workspace.notify({ type: "info", message, fix: "pass --include-private to send them" });
  return latest.filter((turn) => !turn.private);
}

export function bareTurn({ question, answer }: Turn): Turn {
  return { question, answer };
}

export function entryOf(
  { question, answer, mode, provider, model, sources }: AskResult,
  facts: Pick<HistoryEntry, "command" | "collections" | "elapsed">,
): HistoryEntry {
  return {
    ...{ question, answer, date: localTime(new Date()), mode, model: model ?? provider, ...facts },
    sources: sources.map(({ collection, path, score }) => ({ path: `${collection}/${path}`, score })),
  };
}
