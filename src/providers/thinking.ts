/** Keeps a model's `<think>…</think>` out of its reply, however the tags are split across the pieces of a stream. */

const OPEN = "<think>";
const CLOSE = "</think>";

export class ThinkingFilter {
  /** Text that may yet turn out to be a tag, or all the reasoning since the last opening. */
  private held = "";
  private shownAny = false;
  private lastShown = "";
  private thinking: boolean;
  private presumed: boolean;

  /** `thinksFirst`: the model's template has opened the tag for it. */
  constructor(thinksFirst = false) {
    this.thinking = thinksFirst;
    this.presumed = thinksFirst;
  }

  /** What can be shown, now that this piece has come. */
  push(piece: string): string {
    let from = this.thinking ? Math.max(0, this.held.length - CLOSE.length) : 0;
    this.held += piece;
    let shown = "";
    for (; ; from = 0) {
      if (this.thinking) {
        const end = this.held.indexOf(CLOSE, from);
        if (end < 0) return shown;
        this.held = this.held.slice(end + CLOSE.length);
        this.thinking = this.presumed = false;
        this.lastShown = "";
        continue;
      }
      const at = this.held.indexOf("<");
      shown += this.show(at < 0 ? this.held.length : at);
      // In backticks, the tag is what the answer is about.
      const tags = this.lastShown === "`" ? [] : [OPEN, CLOSE];
      if (this.held === "") return shown;
      if (!tags.some((tag) => this.held.startsWith(tag))) {
        if (tags.some((tag) => tag.startsWith(this.held))) return shown;
        shown += this.show(1);
      } else if (this.held.startsWith(OPEN)) this.thinking = true;
      else this.held = this.held.slice(CLOSE.length);
    }
  }

  /** What is left at the end. In a whole reply, a tag that came after text and never closed was no reasoning. */
  end(whole: boolean): string {
    if (!this.thinking) return this.show(this.held.length);
    const wasText = this.shownAny || (this.presumed && !this.held.trimStart().startsWith(OPEN));
    return whole && wasText ? this.show(this.held.length) : "";
  }

  private show(length: number): string {
    const taken = this.held.slice(0, length);
    this.held = this.held.slice(length);
    const text = this.shownAny ? taken : taken.trimStart();
    this.shownAny ||= text !== "";
    this.lastShown = text.at(-1) ?? this.lastShown;
    return text;
  }
}
