/** The pane beside the page, which shows one note's text or its neighbourhood. */
import type { Hit } from "../../types.ts";
import type { Around, NoteText } from "../shapes.ts";
import { api, type NoteName, notePath } from "./api.ts";
import { type Child, h, iconButton, problem, show } from "./dom.ts";
import { drawNeighbourhood } from "./graph.ts";
import { noteText, type Passage } from "./note-text.ts";

export type Target = NoteName & Passage & Partial<Pick<Hit, "title" | "page">>;

type Tab = "Text" | "Links";

export function placeOf({ startLine, endLine, page }: Target): string {
  if (page) return `page ${page}`;
  if (!startLine) return "";
  return startLine === endLine ? `line ${startLine}` : `lines ${startLine}–${endLine}`;
}

export class SourcePane {
  readonly element = h("aside", { class: "source", "aria-label": "Source", tabindex: -1, hidden: true });
  private loading = new AbortController();
  private opener: Element | null = null;

  open(target: Target, tab: Tab = "Text"): void {
    if (!this.element.contains(document.activeElement)) this.opener = document.activeElement;
    const body = h("div", { class: "source-body", tabindex: 0, role: "region", "aria-label": tab });
    const tabs = (["Text", "Links"] as const).map((name) =>
      h(
        "button",
        { type: "button", "aria-pressed": String(name === tab), onclick: () => this.open(target, name) },
        name,
      ),
    );
    const where = [`${target.collection}/${target.path}`, placeOf(target)].filter(Boolean).join(" · ");
    const names = h("div", {}, h("h2", { dir: "auto" }, target.title ?? target.path), h("p", {}, where));
    const header = h(
      "header",
      {},
      names,
      iconButton("close", "Close the source", () => this.close()),
    );
    show(this.element, header, h("div", { class: "tabs" }, tabs), body);
    this.element.hidden = false;
    this.element.focus();
    void this.load(body, target, tab);
  }

  close(): void {
    if (this.element.hidden) return;
    this.loading.abort();
    this.element.hidden = true;
    if (this.opener instanceof HTMLElement) this.opener.focus();
  }

  private async load(body: HTMLElement, target: Target, tab: Tab): Promise<void> {
    this.loading.abort();
    this.loading = new AbortController();
    const { signal } = this.loading;
    try {
      show(body, tab === "Text" ? await this.text(target, signal) : await this.links(target, signal));
      (body.querySelector("mark") ?? body.querySelector(".passage"))?.scrollIntoView({ block: "center" });
    } catch (error) {
      if (!signal.aborted) show(body, problem(error));
    }
  }

  private async text(target: Target, signal: AbortSignal): Promise<Child> {
    // A passage with no text of its own to be found by is best shown as its page alone.
    const page = target.page && !target.text ? `?page=${target.page}` : "";
    const note = await api<NoteText>("GET", notePath("documents", target) + page, undefined, signal);
    return [
      note.stale && h("p", { class: "remark" }, "Shown as it was last indexed."),
      noteText(note.path, note.text, target),
    ];
  }

  private async links(target: Target, signal: AbortSignal): Promise<Child> {
    const around = await api<Around>("GET", notePath("links", target), undefined, signal);
    return drawNeighbourhood(around, (note) => this.open(note, "Links"));
  }
}
