import { usageError } from "../../errors.ts";
import { searchInHost } from "../../host/search-client.ts";
import type { SearchOptions } from "../../requests.ts";
import type { Preview } from "../../search/preview.ts";
import type { SearchResult } from "../../types.ts";
import { type CommandContext, defineCommand } from "../command.ts";
import { previewRoom, remarkIfEmpty, renderHit } from "../hits.ts";
import { type Link, linksFor, NO_LINK, wantsLinks } from "../links.ts";
import { SEARCH_FLAGS, searchOptions } from "../query-flags.ts";
import { textWidth } from "../streams.ts";
import { counted, toJson } from "../text.ts";

type Found = { result: SearchResult; previews: Preview[] };

function render({ result, previews }: Found, width: number, link: Link): string {
  return result.hits.map((hit, at) => renderHit(hit, previews[at]!, width, link)).join("\n\n");
}

/** `room` is the length of a preview, and 0 when none is wanted. */
async function find(query: string, options: SearchOptions, room: number, context: CommandContext): Promise<Found> {
  const hosted = await searchInHost(context, query, options, room);
  if (hosted) return hosted;
  const workspace = await context.workspace();
  context.stage("Searching");
  const result = await (await import("../../search/search.ts")).search(workspace, query, options);
  return { result, previews: room > 0 ? (await import("../../search/preview.ts")).previewsOf(result, room) : [] };
}

/** Says on stderr what the list of hits cannot. */
async function remarkOn(
  { hits, corrected, pending }: SearchResult,
  keywordsOnly: boolean,
  { notify, workspace }: CommandContext,
): Promise<void> {
  if (corrected) notify({ type: "info", message: `Searched for "${corrected}" instead.` });
  if (pending.files > 0) {
    notify({ type: "info", message: `${counted(pending.files, "file")} not yet indexed.`, fix: "brain index" });
  }
  if (pending.passages > 0 && !keywordsOnly) {
    const message = `Only keywords can find ${counted(pending.passages, "passage")} that ${pending.passages === 1 ? "is" : "are"} not yet embedded.`;
    notify({ type: "info", message, fix: "brain index" });
  }
  if (hits.length === 0) await remarkIfEmpty(await workspace());
}

export default defineCommand({
  area: "Ask",
  summary: "Find passages, by their words and their meaning.",
  usage: ["QUERY"],
  details: `A query may hold "a phrase", prefix*, AND, OR, (brackets), title:word and -word; quote it all for the shell.`,
  flags: {
    ...SEARCH_FLAGS,
    top: { ...SEARCH_FLAGS.top, about: "How many passages, also when they score far below the best." },
    format: {
      type: "string",
      value: "FORM",
      choices: ["csv", "md", "files"],
      about: "Print the hits in another form.",
    },
    output: { type: "string", value: "FILE", about: "Also save them: .md, .json, .csv, or else as text." },
  },
  examples: [
    "brain search session tokens",
    `brain search '"refresh token" -draft' -c work --since 2026`,
    "brain search budget --tag finance --format files",
  ],
  async run(words, flags, context) {
    const { signal, json } = context;
    if (json && flags.format) throw usageError("Choose --json or --format, not both.");
    const options = searchOptions(flags);
    const query =
      words.join(" ").trim() ||
      (await (await import("../input.ts")).wordsOrStdin(words, "Say what to search for.", signal));
    const file = flags.output === undefined ? null : await import("../output-file.ts");
    file?.checkWritable(flags.output!);
    const width = textWidth(context.config);
    const found = await find(query, { ...options, signal }, json && !file ? 0 : previewRoom(width), context);
    const { result } = found;
    if (!json) await remarkOn(result, flags.retrieval === "keyword", context);
    const forms = flags.format || file ? (await import("../hit-formats.ts")).formsOf(result) : null;
    const link = wantsLinks(context.config) ? await linksFor(await context.workspace()) : NO_LINK;
    const listed = (): string => render(found, width, link) || "Nothing found.";
    const chosen = flags.format && forms?.[flags.format];
    context.report(result, chosen ?? listed);
    if (!file) return;
    const { marked } = await import("../../indexing/generated.ts");
    const text = chosen ?? ((): string => marked(render(found, Number.POSITIVE_INFINITY, NO_LINK)));
    file.writeOutput(flags.output!, { ...forms, text, json: () => toJson(result, 2) }, context.notify);
  },
});
