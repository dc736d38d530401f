/** The chat in hand. An answer goes on while the reader looks at another view. */
import type { Source, Step } from "../../types.ts";
import type { Answer, SessionSummary } from "../shapes.ts";
import { me } from "./account.ts";
import { address, amend, go, viewAt } from "./address.ts";
import { api, filtersOf, type StreamEvent, streamAnswer } from "./api.ts";
import { codeOf } from "./failures.ts";
import { Store } from "./state.ts";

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

export class Conversation {
  readonly turns = new Store<Turn[]>([]);
  /** What is known of the saved chat: that it is loading, why it cannot be, or its title and how many answers are withheld. */
  readonly saved = new Store<{ isLoading?: true; failure?: unknown; title?: string; withheld?: number }>({});
  /** The question that is being typed. */
  readonly draft = new Store("");
  private answering: AbortController | null = null;
  /** The server no longer has the session, so the next question starts another. */
  private isDeleted = false;

  /** `session` is empty until the first question, and on a server that saves none. */
  constructor(public session: string) {
    if (session) void this.load();
  }

  async load(): Promise<void> {
    this.saved.set({ isLoading: true });
    try {
      type Saved = SessionSummary & { answers: Answer[] };
      const { title, turns, answers } = await api<Saved>("GET", `sessions/${encodeURIComponent(this.session)}`);
      this.turns.set(answers.map((answer) => finished(answer)));
      this.saved.set({ title, withheld: turns - answers.length });
    } catch (failure) {
      this.isDeleted = codeOf(failure) === "not-found";
      this.saved.set({ failure });
    }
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
    let frame = 0;
    const show = (): void => {
      cancelAnimationFrame(frame);
      frame = 0;
      this.turns.set([...earlier, turn]);
    };
    show();
    if (this.draft.value === question) this.draft.set("");
    try {
      const body = { question, ...flags, ...filtersOf(address.value), ...(await this.memory(question)) };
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
    sessionChanges.set(sessionChanges.value + 1);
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
  conversation.value.stop();
  conversation.set(new Conversation(session));
}

export function newChat(): void {
  openChat("");
  go(viewAt("chat"));
}
