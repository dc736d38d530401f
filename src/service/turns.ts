/** From an answer to what is kept of it, and from what is kept to what a model may be told. */

import type { HistoryEntry, SavedTurn } from "../history/archive.ts";
import { localTime } from "../history/format.ts";
import { traceAnswer, withEarlierSources, withheldAnswers } from "../indexing/drawn-on.ts";
import { openNotes } from "../indexing/outbound.ts";
import type { AskOptions, Turn } from "../requests.ts";
import type { Workspace } from "../store/workspace.ts";
import { citationName } from "../text/citations.ts";
import type { AskResult } from "../types.ts";

export const REMEMBERED_TURNS = 10;

/** `told` are the turns that the model saw, whose content it may have repeated. `saves`: the turn outlives the process. */
export async function turnOf(
  workspace: Workspace,
  result: AskResult,
  told: SavedTurn[],
  saves: boolean,
): Promise<SavedTurn> {
  const { question, answer, mode, provider, model, sources } = result;
  // An answer that cannot be traced is still an answer, but of unknown privacy.
  const traces = await traceAnswer(workspace, sources, told, saves).catch(() => undefined);
  const open = await openNotes(workspace, sources).catch(() => new Map());
  const isPrivate =
    !traces || told.some((turn) => turn.private) || sources.some((each) => !open.has(citationName(each)));
  return {
    ...{ question, answer, date: new Date().toISOString(), mode, model: model ?? provider, traces },
    sources: sources.map((source) => ({ ...source, text: "" })),
    ...(isPrivate && { private: true }),
  };
}

/** The name of a remote model among those that `ask` would use with these options. */
async function remoteReader({ config }: Workspace, { model, deep, verify }: AskOptions): Promise<string | undefined> {
  const { chooseProvider } = await import("../providers/choose.ts");
  const tasks = ["answer", ...(deep ? (["deep"] as const) : []), ...(verify ? (["verify"] as const) : [])] as const;
  const readers = await Promise.all(tasks.map((task) => chooseProvider({ config, notify() {} }, { model, task })));
  return readers.find((reader) => reader?.remote)?.name;
}

/** The latest turns, without those from notes that are private by now when the next answer is written elsewhere. */
export async function turnsToTell(workspace: Workspace, turns: SavedTurn[], options: AskOptions): Promise<SavedTurn[]> {
  const latest = turns.slice(-REMEMBERED_TURNS);
  const remote = options.includePrivate || latest.length === 0 ? undefined : await remoteReader(workspace, options);
  if (!remote) return latest;
  const drawn = withEarlierSources(turns).slice(-REMEMBERED_TURNS);
  const withheld = await withheldAnswers(workspace, drawn);
  const open = latest.filter((turn, at) => !turn.private && !withheld.has(drawn[at]!));
  if (open.length < latest.length) {
    const message = `Earlier answers that drew on private notes, or on notes that are gone, are kept from ${remote}.`;
    workspace.notify({ type: "info", message, fix: "pass --include-private to send them" });
  }
  return open;
}

export function bareTurn({ question, answer, traces }: Turn): Turn {
  return { question, answer, traces };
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
