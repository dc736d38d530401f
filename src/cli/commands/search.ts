import { usageError } from "../../errors.ts";
import { search } from "../../search/search.ts";
import { defineCommand } from "../command.ts";
import { remarkIfEmpty } from "../hits.ts";
import { linksFor, NO_LINK } from "../links.ts";
import { SEARCH_FLAGS, searchOptions } from "../query-flags.ts";
import { FORMAT_FLAG, listHits, remarksOn } from "../search-report.ts";
import { textWidth } from "../streams.ts";
import { style, toJson } from "../text.ts";

export default defineCommand({
  area: "Ask",
  summary: "Find passages, by their words and their meaning.",
  usage: ["QUERY"],
  details: `A query may hold "a phrase", prefix*, AND, OR, (brackets), title:word and -word; quote it all for the shell.`,
  flags: {
    ...SEARCH_FLAGS,
    top: { ...SEARCH_FLAGS.top, about: "How many passages, also when they score far below the best." },
    format: FORMAT_FLAG,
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
    const workspace = await context.workspace();
    context.stage("Searching");
    const result = await search(workspace, query, { ...options, signal });
    if (!json) for (const remark of remarksOn(result, options)) context.notify(remark);
    if (!json && result.hits.length === 0) await remarkIfEmpty(workspace);
    const forms = flags.format || file ? (await import("../hit-formats.ts")).formsOf(result) : null;
    const look = { width: textWidth(context.config), link: await linksFor(workspace), colours: style };
    const chosen = flags.format && forms?.[flags.format];
    context.report(result, chosen ?? (() => listHits(result, look)));
    if (!file) return;
    const { marked } = await import("../../indexing/generated.ts");
    const text = chosen ?? ((): string => marked(listHits(result, { width: Infinity, link: NO_LINK, colours: style })));
    file.writeOutput(flags.output!, { ...forms, text, json: () => toJson(result, 2) }, context.notify);
  },
});
