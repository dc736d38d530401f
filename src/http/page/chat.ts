import type { Answer, SessionSummary } from "../shapes.ts";
import { api, streamAnswer } from "./api.ts";
import { type App, chosenFilter, collectionPicker, type View } from "./app.ts";
import { counted, h, iconButton, problem, show } from "./dom.ts";
import { Turn } from "./turn.ts";

function welcome({ collections }: App): HTMLElement {
  const files = collections.reduce((sum, each) => sum + each.files, 0);
  const about = files
    ? `Answers come from ${counted(files, "document")} in ${counted(collections.length, "collection")}, and each claim leads to its source.`
    : ["There is nothing to ask about yet. ", h("a", { href: "#/collections" }, "Add some documents"), "."];
  return h("div", { class: "welcome" }, h("h1", {}, "Ask your notes"), h("p", {}, about));
}

/** Keeps the end in sight as an answer grows, unless the reader has scrolled up. */
function followEnd(scroller: HTMLElement, content: HTMLElement): void {
  let height = 0;
  new ResizeObserver(() => {
    const wasAtEnd = scroller.scrollTop + scroller.clientHeight >= height - 40;
    height = scroller.scrollHeight;
    if (wasAtEnd && content.querySelector(".turn")) scroller.scrollTop = height;
  }).observe(content);
}

class Chat {
  readonly element: HTMLElement;
  private readonly thread = h("div", { class: "column thread" });
  private readonly input = h("textarea", {
    rows: 1,
    placeholder: "Ask a question",
    "aria-label": "Question",
    dir: "auto",
    autofocus: true,
  });
  private readonly sendButton = iconButton("send", "Send", () => this.submit());
  private readonly stopButton = iconButton("stop", "Stop", () => this.answering?.abort());
  /** Sent with each question by a server that saves no sessions. */
  private readonly turns: { question: string; answer: string }[] = [];
  private answering: AbortController | null = null;

  constructor(
    private readonly app: App,
    private session: string,
    private readonly left: AbortSignal,
  ) {
    const scroller = h("div", { class: "scroller" }, this.thread);
    const tools = h("div", {}, collectionPicker(app), this.sendButton, this.stopButton);
    const composer = h("div", { class: "column" }, h("div", { class: "composer" }, this.input, tools));
    this.element = h("section", { class: "chat" }, scroller, composer);
    this.setAnswering(null);
    followEnd(scroller, this.thread);
    this.input.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || event.shiftKey || event.isComposing) return;
      event.preventDefault();
      this.submit();
    });
    if (session) void this.load();
    else show(this.thread, welcome(app));
  }

  private async load(): Promise<void> {
    try {
      const path = `sessions/${encodeURIComponent(this.session)}`;
      const { answers } = await api<{ answers: Answer[] }>("GET", path, undefined, this.left);
      for (const answer of answers) this.addTurn(answer.question).finish(answer);
    } catch (error) {
      this.session = "";
      show(this.thread, problem(error));
    }
  }

  private addTurn(question: string): Turn {
    const turn = new Turn(question, {
      open: (target) => this.app.pane.open(target),
      askAnyway: () => this.answering ?? this.ask(question, true),
    });
    this.thread.querySelector(".welcome")?.remove();
    this.thread.append(turn.element);
    return turn;
  }

  private setAnswering(answering: AbortController | null): void {
    const hadFocus = [this.sendButton, this.stopButton].some((button) => button === document.activeElement);
    this.answering = answering;
    [this.sendButton.hidden, this.stopButton.hidden] = [answering !== null, answering === null];
    if (hadFocus) this.input.focus();
  }

  private submit(): void {
    const question = this.input.value.trim();
    if (!question || this.answering) return;
    this.input.value = "";
    void this.ask(question, false);
  }

  private async memory(): Promise<object> {
    if (!this.app.me.history) return { turns: this.turns.slice(-30) };
    if (!this.session) {
      this.session = (await api<SessionSummary>("POST", "sessions", {}, this.left)).id;
      history.replaceState(null, "", `#/chat/${this.session}`);
    }
    return { session: this.session };
  }

  private async ask(question: string, anyway: boolean): Promise<void> {
    const answering = new AbortController();
    const signal = AbortSignal.any([answering.signal, this.left]);
    const turn = this.addTurn(question);
    turn.element.scrollIntoView({ block: "end" });
    this.setAnswering(answering);
    try {
      const body = { question, anyway, ...chosenFilter(this.app), ...(await this.memory()) };
      for await (const event of streamAnswer(body, signal)) {
        turn.take(event);
        if (event.type === "done" && event.result.status !== "not-found")
          this.turns.push({ question, answer: event.result.answer });
      }
    } catch (error) {
      turn.breakOff(signal.aborted ? h("p", { class: "remark" }, "Stopped.") : problem(error));
      if (!signal.aborted) this.input.value ||= question;
    }
    this.setAnswering(null);
    this.app.refreshSessions();
  }
}

export const chatView: View = (app, session, signal) => new Chat(app, session, signal).element;
