/** The answers and sessions of one token of a server. It gives back only those that the token may still see. */

import { citationName } from "../document/citations.ts";
import { BrainError, noSuch } from "../errors.ts";
import type { Feedback } from "../history/feedback.ts";
import { feedbackTable } from "../history/feedback.ts";
import { answerTable, dropAnswer, type SavedAnswer, type SavedSession, sessionTable } from "../history/served.ts";
import { catchUp } from "../indexing/fresh.ts";
import { type Drawn, traceAnswer, withEarlierSources, withheldAnswers } from "../privacy/earlier-answers.ts";
import { secretsInAnswer } from "../privacy/told-secrets.ts";
import type { AskOptions, Filters, Turn } from "../requests.ts";
import type { DataStore, PageRequest } from "../store/data.ts";
import { newestFirstId, ownedPage } from "../store/data.ts";
import { tagKey } from "../store/keys.ts";
import type { Workspace } from "../store/workspace.ts";
import type { AskResult } from "../types.ts";
import type { Guest } from "./guest.ts";
import type { TurnEvent } from "./turn.ts";

export type ClientAnswer = AskResult & {
  /** Null when answers are not saved. */
  id: string | null;
  date: string;
  session: string | null;
  thumb: Feedback["thumb"] | null;
};
export type ClientSession = Omit<SavedSession, "answers"> & { turns: number };

/** No model has room for more of a conversation than this. */
const TURNS = 30;
const TITLE_CHARS = 100;

function summaryOf({ answers, ...session }: SavedSession): ClientSession {
  return { ...session, turns: answers.length };
}

function drawnOn({ answer, traces }: SavedAnswer): Drawn {
  return { sources: answer.sources, traces };
}

function turnOf({ answer: { question, answer }, traces, secrets }: SavedAnswer): Turn {
  return { question, answer, traces, secrets };
}

export class ClientHistory {
  private readonly workspace: Workspace;
  private readonly data: DataStore;
  private readonly saves: boolean;

  constructor(
    private readonly owner: string,
    private readonly guest: Guest,
  ) {
    const { workspace } = guest.service;
    this.workspace = workspace;
    this.data = workspace.data;
    this.saves = workspace.config.settings["history.save"];
  }

  /** Asks, with a session's earlier turns if one is named, and saves the answer before its `done`. */
  ask(
    question: string,
    { session, ...options }: AskOptions & { session?: string },
  ): AsyncGenerator<TurnEvent<ClientAnswer>> {
    return this.guest.ask(question, options, async () => {
      const earlier = session === undefined ? [] : (await this.ownSession(session)).answers.slice(-TURNS);
      const open = options.turns ? [] : await this.open(await this.saved(earlier), true);
      const told = open.filter(({ answer }) => answer.status !== "not-found" && answer.list !== "tags");
      const turns = options.turns ?? told.map(turnOf);
      return { turns, keep: (result) => this.save(result, session ?? null, told, options) };
    });
  }

  async createSession(title: string): Promise<ClientSession> {
    if (!this.saves) {
      const message = "This server saves no sessions.";
      throw new BrainError("history-off", { message, fix: "send `turns` with a question" });
    }
    const now = new Date().toISOString();
    const session = { id: newestFirstId(), title, created: now, updated: now, answers: [] };
    await sessionTable(this.data).put(this.key(session.id), session);
    return summaryOf(session);
  }

  async sessions(page: PageRequest): Promise<{ sessions: ClientSession[]; next: string | null }> {
    const { items, next } = await ownedPage(sessionTable(this.data), this.owner, page);
    return { sessions: items.map(summaryOf), next };
  }

  async session(id: string): Promise<ClientSession & { answers: ClientAnswer[] }> {
    const session = await this.ownSession(id);
    return { ...summaryOf(session), answers: await this.visible(await this.saved(session.answers), true) };
  }

  async deleteSession(id: string): Promise<void> {
    for (const answer of (await this.ownSession(id)).answers) {
      await feedbackTable(this.data).delete(answer);
      await answerTable(this.data).delete(this.key(answer));
    }
    await sessionTable(this.data).delete(this.key(id));
  }

  async answers(page: PageRequest): Promise<{ answers: ClientAnswer[]; next: string | null }> {
    const { items, next } = await ownedPage(answerTable(this.data), this.owner, page);
    return { answers: await this.visible(items), next };
  }

  async answer(id: string): Promise<ClientAnswer> {
    const [answer] = await this.visible(await this.saved([id]));
    if (answer) return answer;
    throw noSuch("answer");
  }

  async deleteAnswer(id: string): Promise<void> {
    const [saved] = await this.saved([id]);
    if (!saved) throw noSuch("answer");
    await feedbackTable(this.data).delete(id);
    await dropAnswer(this.data, this.owner, saved.answer);
  }

  /** A null thumb takes it back. */
  async giveFeedback(id: string, thumb: Feedback["thumb"] | null, comment: string | null): Promise<void> {
    const { question, answer, sources } = await this.answer(id);
    const cited = [...new Set(sources.flatMap((each) => (each.cited ? citationName(each) : [])))];
    const feedback = thumb && { id, question, answer, cited, thumb, comment, date: new Date().toISOString() };
    await feedbackTable(this.data).update(id, () => feedback);
  }

  private key(id: string): string {
    return `${this.owner}/${id}`;
  }

  private async ownSession(id: string): Promise<SavedSession> {
    const session = await sessionTable(this.data).get(this.key(id));
    if (session) return session;
    throw noSuch("session");
  }

  private saved(ids: string[]): Promise<(SavedAnswer | null)[]> {
    return Promise.all(ids.map((id) => answerTable(this.data).get(this.key(id))));
  }

  /** Leaves out answers that drew on a note which is private now, or may have been. */
  private async open(saved: (SavedAnswer | null)[], isSession: boolean): Promise<SavedAnswer[]> {
    const all = saved.filter((each) => each !== null);
    const allowed = all.filter(({ answer }) => answer.sources.every(({ collection }) => this.guest.mayUse(collection)));
    if (this.guest.seesPrivate) return allowed;
    const drawn = isSession ? withEarlierSources(all.map(drawnOn)) : all.map(drawnOn);
    const withheld = await withheldAnswers(this.workspace, drawn, catchUp);
    const hasOpenTags = await this.tagCheck(all);
    return all.filter(
      (each, at) => allowed.includes(each) && !each.mayBePrivate && !withheld.has(drawn[at]!) && hasOpenTags(each),
    );
  }

  /** A list of tags has no sources. It is open while each of its tags is that of an open note. */
  private async tagCheck(all: SavedAnswer[]): Promise<(saved: SavedAnswer) => boolean> {
    const isList = ({ answer }: SavedAnswer): boolean => answer.list === "tags";
    const open = new Set(all.some(isList) ? (await this.guest.tags({})).tags.map(({ tag }) => tagKey(tag)) : []);
    return (saved) =>
      !isList(saved) || [...saved.answer.answer.matchAll(/#(.+) \(/g)].every(([, tag]) => open.has(tagKey(tag!)));
  }

  private async visible(saved: (SavedAnswer | null)[], isSession = false): Promise<ClientAnswer[]> {
    const answers: ClientAnswer[] = [];
    for (const { answer } of await this.open(saved, isSession)) {
      answers.push({ ...answer, thumb: (await feedbackTable(this.data).get(answer.id))?.thumb ?? null });
    }
    return answers;
  }

  private async save(
    result: AskResult,
    session: string | null,
    told: SavedAnswer[],
    { collections, paths, tags, since, until, where, conditions }: Filters,
  ): Promise<ClientAnswer> {
    const [id, date] = [newestFirstId(), new Date().toISOString()];
    if (!this.saves || result.answer === "") return { ...result, id: null, date, session, thumb: null };
    // The index has the sources' text, and a copy here would outlive a note's deletion.
    const sources = result.sources.map((source) => ({ ...source, text: "" }));
    const answer = { ...result, sources, nearest: undefined, id, date, session };
    const traces = await traceAnswer(this.workspace, result.sources, told.map(drawnOn), true);
    const secrets = await secretsInAnswer(this.workspace, result, told.map(turnOf));
    await answerTable(this.data).put(this.key(id), { answer, traces, secrets, mayBePrivate: this.guest.seesPrivate });
    if (session !== null) {
      const title = result.question.trim().slice(0, TITLE_CHARS).toWellFormed();
      const filters = { collections, paths, tags, since, until, where, conditions };
      await sessionTable(this.data).update(
        this.key(session),
        (saved) =>
          saved && { ...saved, title: saved.title || title, updated: date, filters, answers: [...saved.answers, id] },
      );
    }
    return { ...result, id, date, session, thumb: null };
  }
}
