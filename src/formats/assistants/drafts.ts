/** Documents that an assistant writes beside its replies: canvases, artifacts and files. */

import type { Omissions, Turn } from "./conversation.ts";

/** `language` is that of source code, and undefined for prose. */
type Draft = { name: string; language?: string; content: string };

/** Each stands once in the conversation: in its last wording, where that was written. */
export class Drafts {
  private readonly all = new Map<string, Draft & { turn: Turn }>();

  constructor(
    private readonly turns: Turn[],
    private readonly omitted: Omissions,
  ) {}

  write(id: string, draft: Draft, by: Omit<Turn, "text">): void {
    const before = this.all.get(id);
    if (before) before.turn.text = "";
    const turn = { ...by, text: textOf(draft) };
    this.turns.push(turn);
    this.all.set(id, { ...draft, turn });
  }

  get(id: string): Draft | undefined {
    return this.all.get(id);
  }

  /** Where `change` finds no place for it, the new `wording` is kept by itself. */
  edit(id: string, change: (content: string) => string | undefined, wording: string, by: Omit<Turn, "text">): void {
    const draft = this.all.get(id);
    const content = draft && change(draft.content);
    if (draft && content !== undefined) this.write(id, { ...draft, content }, by);
    else {
      this.omitted.add("the place of an edit to a document");
      this.turns.push({ ...by, text: textOf({ name: "", ...draft, content: wording }) });
    }
  }
}

function textOf({ name, language, content }: Draft): string {
  if (content.trim() === "") return "";
  const longest = (content.match(/`{3,}/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = "`".repeat(longest + 1);
  const body =
    language === undefined ? content : `${fence}${language.replace(/\W/g, "")}\n${content.trimEnd()}\n${fence}`;
  return name ? `${name}\n\n${body}` : body;
}
