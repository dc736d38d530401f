/** The chat in hand. An answer goes on while the reader looks at another view, or another chat. */
import type { Filters } from "../../requests.ts";
import type { Source, Step } from "../../types.ts";
import type { Answer, SessionSummary } from "../shapes.ts";
import { me } from "./account.ts";
import { address, amend, go, viewAt } from "./address.ts";
import { addressFilters, api, filtersOf, type StreamEvent, streamAnswer } from "./api.ts";
import { codeOf } from "./failures.ts";
import { pause, Store } from "./state.ts";

export type AskFlags = { anyway?: boolean; research?: boolean };

/** It is being answered until it has a `result` or a `failure`. */
export type Turn = AskFlags & {
  question: string;
  stage: string;
  steps: Step[];
  sources: Source[];
  text: string;
  result?: Answer;
  failure?: unknown;
};

/** No model has room for more of a conversation than this. */
const REMEMBERED_TURNS = 30;
const TITLE_CHARS = 100;
/** The pauses between looks for a stopped answer, which the server checks before it saves it. */
const CHECK_WAITS_MS = [150, 350, 1000, 2000, 4000, 8000];

type Saved = SessionSummary & { answers: Answer[] };

/** Counts changes to the list of past chats. */
export const sessionChanges = new Store(0);

function advanced(turn: Turn, event: StreamEvent): Turn {
  switch (event.type) {
    case "stage":
      return { ...turn, stage: event.stage };
    case "step":
      return { ...turn, steps: [...turn.steps, event.step] };
    case "sources":
      return { ...turn, sources: event.sources };
    case "text":
      return { ...turn, text: turn.text + event.text };
    case "done":
      return finished(event.result, turn);
    default:
      return turn;
  }
}

function finished(result: Answer, flags: AskFlags = {}): Turn {
  const { question, answer: text, sources, steps = [] } = result;
  return { ...flags, question, stage: "", steps, sources, text, result };
}

/** Chats that are being answered, or that failed while another was open. The server has nothing of that turn. */
const unseen = new Set<Conversation>();

export class Conversation {
  readonly turns = new Store<Turn[]>([]);
  /** What is known of the saved chat: that it is loading, why it cannot be, or its title and how many answers are withheld. */
  readonly saved = new Store<{ isLoading?: true; failure?: unknown; title?: string; withheld?: number }>({});
  /** The question that is being typed. */
  readonly draft = new Store("");
  private answering: AbortController | null = null;
  /** The server no longer has the session, so the next question starts another. */
  private isDeleted = false;
  /** Those of its latest question. */
  private filters?: Filters;

  /** `session` is empty until the first question, and on a server that saves none. */
  constructor(public session: string) {
    if (session) void this.load();
  }

  async load(): Promise<void> {
    this.saved.set({ isLoading: true });
    try {
      const { title, turns, answers, filters } = await this.read();
      this.filters = filters;
      this.showFilters();
      this.turns.set(answers.map((answer) => finished(answer)));
      this.saved.set({ title, withheld: turns - answers.length });
    } catch (failure) {
      this.isDeleted = codeOf(failure) === "not-found";
      this.saved.set({ failure });
    }
  }

  /** A chat keeps its own collection and filters, whichever were chosen elsewhere meanwhile. */
  showFilters(): void {
    const { view, argument } = address.value;
    if (this.filters && view === "chat" && argument === this.session) amend(addressFilters(this.filters));
  }

  get isBusy(): boolean {
    return this.answering !== null || this.saved.value.isLoading === true;
  }

  stop(): void {
    this.answering?.abort();
  }

  async ask(question: string, flags: AskFlags): Promise<void> {
    if (this.isBusy) return;
    this.answering = new AbortController();
    const { signal } = this.answering;
    // A question that failed before its first word is replaced by the next attempt.
    const earlier = this.turns.value.filter((each) => each.question !== question || !each.failure || each.text);
    let turn: Turn = { ...flags, question, stage: "searching", steps: [], sources: [], text: "" };
    let [frame, shown] = [0, turn];
    const show = (): void => {
      cancelAnimationFrame(frame);
      frame = 0;
      this.replace(shown, turn);
      shown = turn;
    };
    this.turns.set([...earlier, turn]);
    this.filters = filtersOf(address.value);
    unseen.add(this);
    if (this.draft.value === question) this.draft.set("");
    try {
      const body = { question, ...flags, ...this.filters, ...(await this.memory(question)) };
      for await (const event of streamAnswer(body, signal)) {
        turn = advanced(turn, event);
        // Once a frame, however fast the words come.
        frame ||= requestAnimationFrame(show);
      }
    } catch (failure) {
      turn = { ...turn, failure: signal.aborted ? { code: "cancelled" } : failure };
      this.isDeleted ||= codeOf(turn.failure) === "not-found";
      if (!signal.aborted && !this.draft.value) this.draft.set(question);
    }
    this.answering = null;
    show();
    if (!turn.failure || signal.aborted || conversation.value === this) unseen.delete(this);
    sessionChanges.set(sessionChanges.value + 1);
    if (signal.aborted && turn.text && this.session) await this.fetchStopped(turn);
  }

  private read(): Promise<Saved> {
    return api("GET", `sessions/${encodeURIComponent(this.session)}`);
  }

  private replace(old: Turn, turn: Turn): void {
    this.turns.set(this.turns.value.map((each) => (each === old ? turn : each)));
  }

  /** Stopping closes the stream, so the doubts about what was written can only come from the saved answer. */
  private async fetchStopped(turn: Turn): Promise<void> {
    const isIt = ({ id, question, status }: Answer): boolean =>
      question === turn.question &&
      status === "incomplete" &&
      !this.turns.value.some(({ result }) => result?.id === id);
    for (const wait of CHECK_WAITS_MS) {
      await pause(wait);
      const saved = await this.read().catch(() => null);
      if (!saved) return;
      const answer = saved.answers.find(isIt);
      if (answer) return this.replace(turn, finished(answer, { anyway: turn.anyway, research: turn.research }));
    }
  }

  private async memory(question: string): Promise<object> {
    if (!me.value?.history) {
      const answered = this.turns.value.filter(({ result }) => result && result.status !== "not-found");
      return { turns: answered.slice(-REMEMBERED_TURNS).map(({ question, text }) => ({ question, answer: text })) };
    }
    if (!this.session || this.isDeleted) {
      const body = { title: question.slice(0, TITLE_CHARS).toWellFormed() };
      [this.session, this.isDeleted] = [(await api<SessionSummary>("POST", "sessions", { body })).id, false];
      this.saved.set({});
      if (conversation.value === this && address.value.view === "chat") amend({ argument: this.session });
      sessionChanges.set(sessionChanges.value + 1);
    }
    return { session: this.session };
  }
}

export const conversation = new Store(new Conversation(""));

export function openChat(session: string): void {
  // With no saved chats there is no way back to it.
  if (!me.value?.history) conversation.value.stop();
  const known = session ? [...unseen].find((each) => each.session === session) : undefined;
  if (known && !known.isBusy) unseen.delete(known);
  conversation.set(known ?? new Conversation(session));
}

export function newChat(): void {
  openChat("");
  go(viewAt("chat"));
}

/** After a chat is deleted nothing of it may come back, not by the Back button either. */
export function dropChat(session: string): void {
  for (const chat of [...unseen].filter((each) => each.session === session)) {
    chat.stop();
    unseen.delete(chat);
  }
  if (conversation.value.session !== session) return;
  if (address.value.view === "chat") newChat();
  else openChat("");
}
