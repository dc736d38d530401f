import { usageError } from "../../errors.ts";
import { formatEntry, PastAnswers } from "../../service/past-answers.ts";
import { type CommandContext, defineCommand } from "../command.ts";
import { entryList, entryRows } from "../history/entries.ts";
import { columns, isScreen, STDOUT, textWidth } from "../streams.ts";
import { expectWords, subcommandOf } from "../subcommands.ts";
import { oneLine, plain } from "../text.ts";

const SUBCOMMANDS = {
  list: "List the latest answers. The default.",
  browse: "Filter, read and delete them on a full screen.",
  search: "List those whose question or answer contains every word.",
  view: "Show one. An ID is its number in the list, its file's name, or a unique part of that.",
  rm: "Delete some.",
  path: "Print the folder that contains them.",
};

const LATEST = 10;

async function list(past: PastAnswers, limit: number, query: string, context: CommandContext): Promise<void> {
  const entries = await past.answers(limit, query);
  if (entries.length === 0 && !context.json) {
    context.notify({
      type: "info",
      message: query ? "No saved answer contains those words." : "No answer has been saved.",
    });
  }
  context.report({ entries }, () => entryList(entries, columns()));
}

async function view(past: PastAnswers, id: string, { config, report }: CommandContext): Promise<void> {
  const entry = await past.answer(id);
  const { markdownRows } = await import("../markdown/show.ts");
  const width = textWidth(config);
  report(entry, () =>
    isScreen(STDOUT)
      ? entryRows(entry, markdownRows(entry.answer, width), width).join("\n")
      : plain(formatEntry(entry)).trimEnd(),
  );
}

async function remove(past: PastAnswers, ids: string[], { report }: CommandContext): Promise<void> {
  if (ids.length === 0) throw usageError("ID is missing.");
  // All are found first, since each removal renumbers the rest.
  const entries = await Promise.all(ids.map((id) => past.answer(id)));
  await past.removeAnswers(entries);
  const removed = [...new Set(entries.map(({ name }) => name))];
  report({ removed }, () => removed.map((name) => `Deleted ${oneLine(name)}`).join("\n"));
}

async function browse(past: PastAnswers, { interactive, config, signal }: CommandContext): Promise<void> {
  if (!interactive || !isScreen(STDOUT)) throw usageError("Browsing needs a terminal.", "brain history list");
  await (await import("../history/browse.ts")).browse(past, config.settings["terminal.width"], signal);
}

export default defineCommand({
  area: "Past answers",
  summary: "List, search and read saved answers.",
  usage: ["[list] [-n N]", "browse", "search WORDS", "view ID", "rm ID...", "path"],
  subcommands: SUBCOMMANDS,
  flags: { limit: { type: "count", short: "n", about: `How many to list. Default: ${LATEST}, or all that match.` } },
  examples: ["brain history -n 25", "brain history search passkeys", "brain history view 1"],
  async run([first = "list", ...words], { limit }, context) {
    const past = new PastAnswers(context.config);
    const action = subcommandOf(first, SUBCOMMANDS);
    if (action === "view") return view(past, ...expectWords(words, "ID"), context);
    if (action === "rm") return remove(past, words, context);
    if (action === "search") {
      if (words.join("").trim() === "") throw usageError("Say which words to look for.");
      return list(past, limit ?? Number.POSITIVE_INFINITY, words.join(" "), context);
    }
    expectWords(words);
    if (action === "list") return list(past, limit ?? LATEST, "", context);
    if (action === "browse") return browse(past, context);
    context.report({ path: past.location }, ({ path }) => plain(path));
  },
});
