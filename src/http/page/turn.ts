/** One question with its answer, from the first word to the checks and the thumbs. */
import type { Source } from "../../types.ts";
import type { Answer } from "../shapes.ts";
import { doubtOf, showAnswerText } from "./answer-text.ts";
import { api, type StreamEvent } from "./api.ts";
import { type Child, counted, h, icon, iconButton, problem, show } from "./dom.ts";
import type { Target } from "./source-pane.ts";

const STAGES: Record<string, string> = { writing: "Writing", checking: "Checking the claims" };

function doubts({ citations }: Answer): Child {
  const doubted = [...new Map(citations.filter(doubtOf).map((each) => [each.claim, each])).values()];
  if (doubted.length === 0) return null;
  const heading = h("p", {}, icon("warning"), `${counted(doubted.length, "claim")} to check`);
  const items = doubted.map((each) => h("li", {}, h("q", {}, each.claim), " ", h("span", {}, doubtOf(each))));
  return h("div", { class: "doubts" }, heading, h("ul", {}, items));
}

function remarks({ status, evidence, basedOn, provider, error }: Answer): Child {
  if (status === "not-found") return null;
  return [
    error && `This answer is incomplete. ${error.message}`,
    evidence !== "strong" && "The notes say little about this.",
    basedOn && `Based on ${basedOn.notes} of ${basedOn.of} matching notes.`,
    provider === "extractive" && "These are quotations, since the server has no language model set up.",
  ].map((text) => text && h("p", { class: "remark" }, text));
}

function thumbs({ id, thumb }: Answer): Child {
  let chosen = thumb;
  const group = h("span", { class: "thumbs" });
  const buttons = {
    up: iconButton("up", "Good answer", () => choose("up")),
    down: iconButton("down", "Bad answer", () => choose("down")),
  };
  const paint = (failure?: Child): void => {
    for (const [name, button] of Object.entries(buttons)) button.ariaPressed = String(name === chosen);
    group.querySelector(".problem")?.remove();
    if (failure instanceof Node) group.append(failure);
  };
  async function choose(name: "up" | "down"): Promise<void> {
    const next = chosen === name ? null : name;
    try {
      await api("PUT", `history/${id}/feedback`, { thumb: next });
      chosen = next;
      paint();
    } catch (error) {
      paint(problem(error));
    }
  }
  show(group, buttons.up, buttons.down);
  paint();
  return id !== null && group;
}

function byline(answer: Answer): Child {
  const { citations, model } = answer;
  const isSound = model !== null && citations.length > 0 && citations.every(({ verdict }) => verdict === "supported");
  const checked = isSound && h("span", { class: "sound" }, icon("check"), "Checked against the sources");
  return h("div", { class: "byline" }, thumbs(answer), checked, model && h("span", {}, model));
}

export class Turn {
  readonly element: HTMLElement;
  private readonly text = h("div", { class: "prose answer" });
  private readonly status = h("p", { class: "status", role: "status" }, "Searching the notes");
  private readonly foot = h("footer");
  private sources: Source[] = [];
  private written = "";
  private frame = 0;

  constructor(
    question: string,
    private readonly actions: { open(target: Target): void; askAnyway(): void },
  ) {
    const asked = h("h2", { class: "question", dir: "auto" }, question);
    this.element = h("article", { class: "turn", "aria-busy": "true" }, asked, this.text, this.status, this.foot);
  }

  take(event: StreamEvent): void {
    if (event.type === "stage") this.status.textContent = STAGES[event.stage] ?? this.status.textContent;
    else if (event.type === "sources") this.sources = event.sources;
    else if (event.type === "done") this.finish(event.result);
    else if (event.type === "text") {
      this.written += event.text;
      // Once a frame, however fast the words come.
      this.frame ||= requestAnimationFrame(() => this.paint());
    }
  }

  finish(answer: Answer): void {
    const cited = showAnswerText(this.text, answer, this.actions.open);
    const isRefused = answer.status === "not-found";
    const anyway = h("button", { type: "button", class: "link", onclick: this.actions.askAnyway }, "Answer anyway");
    const nearest = answer.nearest ?? [];
    this.end([
      doubts(answer),
      isRefused && h("p", { class: "remark" }, anyway, nearest.length > 0 && ", or read the closest passages:"),
      this.notes(isRefused ? nearest : cited, !isRefused),
      remarks(answer),
      byline(answer),
    ]);
  }

  /** What was written so far stays, unchecked. */
  breakOff(why: Child): void {
    this.paint();
    this.end(why);
  }

  private end(foot: Child): void {
    cancelAnimationFrame(this.frame);
    this.status.remove();
    this.element.ariaBusy = "false";
    show(this.foot, foot);
  }

  private paint(): void {
    cancelAnimationFrame(this.frame);
    this.frame = 0;
    // A citation that is still being written would flash as its brackets.
    const answer = this.written.replace(/\[[^\]\n]{0,200}$/, "");
    showAnswerText(this.text, { answer, sources: this.sources, citations: [] }, this.actions.open);
  }

  private notes(targets: Target[], areNumbered: boolean): Child {
    const buttons = targets.map((target, at) =>
      h(
        "button",
        { type: "button", title: `${target.collection}/${target.path}`, onclick: () => this.actions.open(target) },
        areNumbered ? h("span", { class: "cite" }, String(at + 1)) : icon("file"),
        h("span", {}, target.title),
      ),
    );
    return buttons.length > 0 && h("div", { class: "sources" }, buttons);
  }
}
