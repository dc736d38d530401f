/** Markdown rendered as it arrives. Only whole lines become finished rows, so it does not matter where it was cut. */

import { plain } from "../text.ts";
import { type BlockState, flush, type Look, nextLine, START } from "./blocks.ts";
import { type InlineOptions, inlineRenderer } from "./inline.ts";
import { chooseSecrets, showSecrets } from "./secrets.ts";

/** `width` is asked again for each line, so that a resized terminal is followed. `secrets` are by placeholder. */
export type MarkdownOptions = InlineOptions & { width(): number; secrets?: Map<string, string> };

function cleaned(line: string): string {
  return plain(line.replace(/\r$/, "")).replaceAll("\t", "    ");
}

/** Closes bold text that is still open, so that its stars do not flash up. */
function closed(line: string): string {
  const text = line.replace(/[* ]+$/, "");
  return text.split("**").length % 2 === 0 ? `${text}**` : text;
}

export class MarkdownStream {
  private state: BlockState = START;
  private partial = "";
  private readonly inline: Look["inline"];

  constructor(private readonly options: MarkdownOptions) {
    this.inline = inlineRenderer(options);
  }

  /** Takes the next piece, and returns the rows that will not change again. */
  push(text: string): string[] {
    const lines = (this.partial + text).split("\n");
    this.partial = lines.pop()!;
    return lines.flatMap((line) => {
      const step = nextLine(this.state, this.prepared(line), this.look());
      this.state = step.state;
      return this.shown(step.rows);
    });
  }

  /** How the rest looks for now. */
  preview(): string[] {
    // A value may be wider than its row, which only a row that is never redrawn can be.
    return this.rest(this.state.fence ? this.partial : closed(this.partial)).map((row) =>
      row.replace(/REDACTED\S{0,7}/g, "…"),
    );
  }

  /** The last rows, once no more text will come. */
  end(): string[] {
    return this.shown(this.rest(this.partial));
  }

  private rest(line: string): string[] {
    const look = this.look();
    const step = line ? nextLine(this.state, this.prepared(line), look) : { state: this.state, rows: [] };
    return [...step.rows, ...flush(step.state, look).rows];
  }

  private prepared(line: string): string {
    return this.options.secrets ? chooseSecrets(cleaned(line)) : cleaned(line);
  }

  private shown(rows: string[]): string[] {
    const { secrets } = this.options;
    return secrets ? rows.map((row) => showSecrets(row, secrets)) : rows;
  }

  private look(): Look {
    return { width: this.options.width(), colours: this.options.colours, inline: this.inline };
  }
}

export function renderMarkdown(text: string, options: MarkdownOptions): string[] {
  const stream = new MarkdownStream(options);
  return [...stream.push(text), ...stream.end()];
}
