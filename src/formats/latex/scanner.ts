/** Takes LaTeX's arguments and environments off a text, from left to right. */

export class Scanner {
  at = 0;

  constructor(readonly source: string) {}

  /** `pattern` is sticky. */
  take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.source);
    if (found) this.at = pattern.lastIndex;
    return found;
  }

  /** What stands in braces, or else one command or character. */
  argument(): string {
    this.take(/[ \t]*\n?[ \t]*/y);
    return this.take(/\{/y) ? this.until("}") : (this.take(/\\[a-z@]+|\\?./isuy)?.[0] ?? "");
  }

  optional(): string | undefined {
    return this.take(/[ \t]*\[(?=[^\]]{0,500}\])/y) ? this.until("]") : undefined;
  }

  /** Up to the first `end` outside braces, which it passes. */
  until(end: string): string {
    const { source, at: start } = this;
    let depth = 0;
    for (; this.at < source.length && (depth > 0 || !source.startsWith(end, this.at)); this.at++) {
      const character = source[this.at];
      if (character === "\\") this.at++;
      else if (character === "{") depth++;
      else if (character === "}") depth--;
    }
    const text = source.slice(start, this.at);
    this.at += end.length;
    return text;
  }

  /** Up to the end of an environment that has just begun. */
  body(name: string): string {
    const { source, at: start } = this;
    const pattern = new RegExp(`\\\\(begin|end) ?\\{${RegExp.escape(name)}\\}`, "g");
    pattern.lastIndex = start;
    for (let depth = 1, found = pattern.exec(source); found; found = pattern.exec(source)) {
      depth += found[1] === "begin" ? 1 : -1;
      this.at = pattern.lastIndex;
      if (depth === 0) return source.slice(start, found.index);
    }
    this.at = source.length;
    return source.slice(start);
  }

  /** The rest, cut at each `separator` outside braces. */
  split(separator: string): string[] {
    const parts: string[] = [];
    while (this.at <= this.source.length) parts.push(this.until(separator));
    return parts;
  }
}
