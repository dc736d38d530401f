import { usageError } from "../../errors.ts";
import { defineCommand } from "../command.ts";
import { NO_LINK } from "../links.ts";
import { ORDER_FLAGS, SEARCH_FLAGS } from "../query-flags.ts";
import { FORMAT_FLAG, listHits, runSearch } from "../search-report.ts";
import { ownDisplay } from "../streams.ts";
import { style, toJson } from "../text.ts";

export default defineCommand({
  area: "Ask",
  summary: "Find passages, by their words and their meaning.",
  usage: ["QUERY"],
  details: `A query may contain "a phrase", prefix*, AND, OR, (brackets), title:word, content:word, tag:name, path:part, ext:pdf and -word; quote it all for the shell. With a filter and no query, the newest notes are shown.`,
  flags: {
    ...SEARCH_FLAGS,
    top: { ...SEARCH_FLAGS.top, about: "How many passages, also when they score far below the best." },
    ...ORDER_FLAGS,
    "files-with-matches": { type: "boolean", short: "l", about: "List every file that has all the words, unranked." },
    count: { type: "boolean", about: "As -l, with how many lines match in each." },
    format: FORMAT_FLAG,
    output: { type: "string", value: "FILE", about: "Also save them: .md, .json, .csv, or else as text." },
  },
  examples: [
    "brain search session tokens",
    `brain search '"refresh token" -draft' -c work --since 2026`,
    "brain search budget --tag finance --format files",
    "brain search budget --sort date",
    "brain search --count --sort oldest outreach",
    "brain search --regex '[A-Z]+-\\d+'",
  ],
  async run(words, flags, context) {
    const { signal, json } = context;
    if (json && flags.format) throw usageError("Choose --json or --format, not both.");
    const hasFilter = [flags.tag, flags.path, flags.where, flags.since, flags.until].some(Boolean);
    const counts = flags.count || flags["files-with-matches"];
    const missing = hasFilter && !counts ? null : "Say what to search for.";
    const typed = flags.regex ? words.join(" ") : words.join(" ").trim();
    const query = typed || (await (await import("../input.ts")).wordsOrStdin(words, missing, signal));
    if (counts) return (await import("../count-report.ts")).runCount(query, flags, context);
    const file = flags.output === undefined ? null : await import("../output-file.ts");
    file?.checkWritable(flags.output!, context);
    const service = await context.service();
    context.stage("Searching");
    const { result, render } = await runSearch(service, query, flags, { display: ownDisplay(), json, signal });
    context.report(result, render);
    if (!file) return;
    const forms = (await import("../hit-formats.ts")).formsOf(result);
    const chosen = flags.format && forms[flags.format];
    const { marked } = await import("../../document/generated.ts");
    const listed = await listHits(service, result, { width: Infinity, link: NO_LINK, colours: style });
    const text = chosen ?? ((): string => marked(listed));
    file.writeOutput(flags.output!, { ...forms, text, json: () => toJson(result, 2) }, context);
  },
});
