/** Plain text, and whatever else a mask asks for: logs, JSON, configuration. */

import { readFrontMatter } from "../text/front-matter.ts";
import { markdownOutline } from "../text/markdown-outline.ts";
import type { Extracted, ExtractOptions } from "./extracted.ts";
import { read as readMarkdown } from "./markdown.ts";

export function read(text: string, { extension }: ExtractOptions): Extracted {
  if (!["txt", "text", ""].includes(extension)) return { text, hasLines: true, outline: { headings: [], solid: [] } };
  // Notes kept as text often follow Markdown's habits, and `private: true` has to count wherever it is written.
  if (readFrontMatter(text).end > 0 || text.startsWith("# ")) return readMarkdown(text);
  return { text, hasLines: true, outline: { headings: [], solid: markdownOutline(text).solid } };
}
