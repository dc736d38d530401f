/** Markdown on stdout: rendered on a terminal, and left as it is for a file or a pipe. */

import { findBrackets } from "../../document/citations.ts";
import type { Config } from "../../settings/config.ts";
import { isScreen, STDOUT, textWidth } from "../streams.ts";
import { plain, style } from "../text.ts";
import { renderMarkdown } from "./stream.ts";

/** Colours what looks like a file's name in brackets, for saved answers whose sources are not at hand. */
function citation(bracketed: string): string | null {
  return findBrackets(bracketed, []).length > 0 ? style.cyan(bracketed) : null;
}

export function markdownRows(text: string, width: number): string[] {
  return renderMarkdown(text, { colours: style, citation, width: () => width });
}

export function showMarkdown(text: string, config: Config): string {
  return isScreen(STDOUT) ? markdownRows(text, textWidth(config)).join("\n") : plain(text).trimEnd();
}
