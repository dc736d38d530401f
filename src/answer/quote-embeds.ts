/** With no model: where a quotation embeds another note's text, or leads up to it, that text is quoted too. */
import type { AskEvent } from "../requests.ts";
import { citationName } from "../text/citations.ts";
import { sentencesOf, withoutMarkup } from "../text/sentences.ts";
import type { AskResult, Source } from "../types.ts";

const MOST_QUOTED = 2;
const LONGEST_QUOTE = 300;
/** An embed often stands on a line of its own, after a blank one. */
const LINES_BELOW = 2;

function isQuotedAt(answer: string, { embeddedIn, embeddedAt }: Source): boolean {
  if (!embeddedIn || !embeddedAt) return false;
  const cited = answer.matchAll(new RegExp(`\\[${RegExp.escape(embeddedIn)}:(\\d+)(?:-(\\d+))?\\]`, "g"));
  return cited.some(
    ([, first, last = first]) => embeddedAt >= Number(first) && embeddedAt <= Number(last) + LINES_BELOW,
  );
}

/** Adds the opening of each such embed to the result, and returns the text that was added. */
function addQuotes(result: AskResult): string {
  const wanted = result.sources.filter((source) => !source.cited && isQuotedAt(result.answer, source));
  let added = "";
  for (const source of wanted.slice(0, MOST_QUOTED)) {
    const sentences = sentencesOf(source.text);
    const first = sentences.find(({ text }) => !/^#{1,6} |^[\w-]+:: /.test(text));
    if (!first) continue;
    const quote = withoutMarkup(first.text.replace(/\s\^[\w-]+$/, ""))
      .slice(0, LONGEST_QUOTE)
      .toWellFormed();
    const line = source.startLine && source.startLine + source.text.slice(0, first.start).split("\n").length - 1;
    added += `\n\n“${quote}” [${citationName(source)}${line ? `:${line}` : ""}]`;
    source.cited = true;
    result.citations.push({ claim: quote, source: result.sources.indexOf(source), verdict: "supported", quote });
  }
  result.answer += added;
  return added;
}

export async function* quotingEmbeds(events: AsyncIterable<AskEvent>): AsyncGenerator<AskEvent> {
  for await (const event of events) {
    const text = event.type === "done" && event.result.status === "answered" ? addQuotes(event.result) : "";
    if (text) yield { type: "text", text };
    yield event;
  }
}
