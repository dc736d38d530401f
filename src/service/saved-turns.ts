/** From an answer to what is kept of it, and from what is kept to what a model may be told. */

import { citationName } from "../document/citations.ts";
import { openArchive } from "../history/archive.ts";
import { answerMatcher } from "../history/forgotten.ts";
import { freeName } from "../history/sessions.ts";
import { readTraces } from "../history/traces.ts";
import type { HistoryEntry, SavedConversation, SavedTurn } from "../history/types.ts";
import { catchUp } from "../indexing/fresh.ts";
import { waitForLock } from "../indexing/lock.ts";
import { localTime } from "../language/days.ts";
import { sharesPrivate } from "../privacy/audience.ts";
import { traceAnswer, withEarlierSources, withheldAnswers } from "../privacy/earlier-answers.ts";
import { openNotes } from "../privacy/open-notes.ts";
import { secretsInAnswer } from "../privacy/told-secrets.ts";
import type { AskOptions, Turn } from "../requests.ts";
import { findCollections } from "../store/collections.ts";
import type { Workspace } from "../store/workspace.ts";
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
  // An answer that cannot be traced is still an answer, but of unknown privacy. Given files have only their paths.
  const traces = workspace.adhoc
    ? undefined
    : await traceAnswer(workspace, sources, told, saves).catch(() => undefined);
  // Nothing is being sent, so a note that cannot be checked is not reported as withheld.
  const open = await openNotes({ ...workspace, notify() {} }, sources).catch(() => new Map());
  const secrets = await secretsInAnswer(workspace, result, told).catch(() => null);
  // An answer without sources, such as a list of tags, does not say which notes it came from.
  const isPrivate =
    sources.length === 0 ||
    secrets === null ||
    (!traces && !workspace.adhoc) ||
    told.some((turn) => turn.private) ||
    sources.some((each) => !open.has(citationName(each)));
  return {
    ...{ question, answer, date: new Date().toISOString(), mode, model: model ?? provider, traces },
    ...(secrets && { secrets }),
    sources: sources.map((source) => ({ ...source, text: "" })),
    ...(isPrivate && { private: true }),
  };
}

/** The name of a remote model among those that `ask` would use with these options. */
async function remoteProvider({ config }: Workspace, { model, deep, verify }: AskOptions): Promise<string | undefined> {
  const { chooseProvider } = await import("../providers/choose.ts");
  const tasks = ["answer", ...(deep ? (["deep"] as const) : []), ...(verify ? (["verify"] as const) : [])] as const;
  const providers = await Promise.all(tasks.map((task) => chooseProvider({ config, notify() {} }, { model, task })));
  return providers.find((provider) => provider?.remote)?.name;
}

/** The latest turns, without those from notes that are private by now when the next answer is written elsewhere. */
export async function turnsToTell(workspace: Workspace, turns: SavedTurn[], options: AskOptions): Promise<SavedTurn[]> {
  const latest = turns.slice(-REMEMBERED_TURNS);
  const remote = sharesPrivate(workspace) || latest.length === 0 ? undefined : await remoteProvider(workspace, options);
  if (!remote) return latest;
  const drawn = withEarlierSources(turns).slice(-REMEMBERED_TURNS);
  const withheld = await withheldAnswers(workspace, drawn, catchUp);
  const open = latest.filter((turn, at) => !turn.private && !withheld.has(drawn[at]!));
  if (open.length < latest.length) {
    const message = `Earlier answers that drew on private notes, or on notes that are gone, are kept from ${remote}.`;
    workspace.notify({ type: "info", message, fix: "pass --include-private to send them" });
  }
  return open;
}

/** An open chat still has the turns that `forget` has taken out of what is saved. */
export async function withoutForgotten({ data, adhoc }: Workspace, turns: SavedTurn[]): Promise<SavedTurn[]> {
  if (adhoc) return turns;
  const own = (turn: SavedTurn): string[] => turn.traces?.slice(-1) ?? [];
  const traced = await readTraces(data, turns.flatMap(own));
  const exclusions = (await findCollections(data)).flatMap(({ name, exclude }) =>
    exclude.flatMap((pattern) => (pattern.startsWith("/") ? name + pattern.replace(/\\(.)/g, "$1") : [])),
  );
  // A turn that was saved without traces, or whose note was forgotten while it was written, is known by its paths.
  const isExcluded = answerMatcher({ names: exclusions, traces: [] });
  return turns.filter((turn) => own(turn).every((id) => traced.has(id)) && !isExcluded(turn));
}

export function sessionLock(workspace: Workspace, signal?: AbortSignal): Promise<AsyncDisposable> {
  return waitForLock(workspace, "sessions", "saving a chat", signal);
}

/**
 * Saves the last turn of a conversation: in the history, for `--continue`, and with `session` in that chat, or in a
 * new one when it is null. Another process may have added turns to the same chat, so it appends. Returns the chat's name.
 */
export async function saveTurn(
  workspace: Workspace,
  { turns, ...rest }: SavedConversation,
  entry: HistoryEntry,
  session?: string | null,
): Promise<string | undefined> {
  const { history, sessions } = openArchive(workspace.config);
  await using _lock = await sessionLock(workspace);
  const kept = await withoutForgotten(workspace, turns);
  const turn = turns.at(-1)!;
  if (!kept.includes(turn)) return session ?? undefined;
  const name = session === null ? await freeName(sessions, turn.question) : session;
  if (name) await sessions.save({ ...rest, name, turns: [...((await sessions.read(name))?.turns ?? []), turn] });
  // The history, `--continue` and `open` name notes of the index, which the sources of `--from` are not.
  if (rest.from) return name;
  await sessions.setLast({ ...rest, turns: kept.slice(-REMEMBERED_TURNS) });
  await history.save(entry);
  return name;
}

export function bareTurn({ question, answer, traces, secrets }: Turn): Turn {
  return { question, answer, traces, secrets };
}

export function entryOf(
  { question, answer, mode, provider, model, sources }: AskResult,
  facts: Pick<HistoryEntry, "command" | "collections" | "elapsed">,
): HistoryEntry {
  return {
    ...{ question, answer, date: localTime(new Date()), mode, model: model ?? provider, ...facts },
    sources: sources.map((each) => ({ path: citationName(each), score: each.score })),
  };
}
