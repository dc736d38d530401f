import { usageError } from "../../errors.ts";
import { type Archive, type History, openArchive } from "../../history/archive.ts";
import { formatEntry } from "../../history/format.ts";
import { findEntry, listEntries } from "../../history/history.ts";
import { removeEntry } from "../../history/purge.ts";
import { type CommandContext, defineCommand } from "../command.ts";
import { entryList, entryRows } from "../history/entries.ts";
import { columns, isScreen, STDOUT, textWidth } from "../streams.ts";
import { expectWords, subcommandOf } from "../subcommands.ts";
import { oneLine, plain } from "../text.ts";

const SUBCOMMANDS = {
  list: "List the latest answers. The default.",
  browse: "Filter, read and delete them on a full screen.",
  search: "List those whose question or answer holds every word.",
  view: "Show one. An ID is its number in the list, its file's name, or a unique part of that.",
  rm: "Delete some.",
  path: "Print the folder that holds them.",
};

const LATEST = 10;

async function list(history: History, limit: number, query: string, context: CommandContext): Promise<void> {
  const entries = await listEntries(history, limit, query);
  if (entries.length === 0 && !context.json) {
    context.notify({
      type: "info",
      message: query ? "No saved answer holds those words." : "No answer has been saved.",
    });
  }
  context.report({ entries }, () => entryList(entries, columns()));
}

async function view(history: History, id: string, { config, report }: CommandContext): Promise<void> {
  const entry = await findEntry(history, id);
  const { markdownRows } = await import("../markdown/show.ts");
  const width = textWidth(config);
  report(entry, () =>
    isScreen(STDOUT)
      ? entryRows(entry, markdownRows(entry.answer, width), width).join("\n")
      : plain(formatEntry(entry)).trimEnd(),
  );
}

async function remove(archive: Archive, ids: string[], { report }: CommandContext): Promise<void> {
  if (ids.length === 0) throw usageError("ID is missing.");
  // All are found first, since each removal renumbers the rest.
  const entries = await Promise.all(ids.map((id) => findEntry(archive.history, id)));
  for (const entry of entries) await removeEntry(archive, entry);
  const removed = [...new Set(entries.map(({ name }) => name))];
  report({ removed }, () => removed.map((name) => `Deleted ${oneLine(name)}`).join("\n"));
}

async function browse(archive: Archive, { interactive, config, signal }: CommandContext): Promise<void> {
  if (!interactive || !isScreen(STDOUT)) throw usageError("Browsing needs a terminal.", "brain history list");
  await (await import("../history/browse.ts")).browse(archive, config.settings["terminal.width"], signal);
}

export default defineCommand({
  area: "Past answers",
  summary: "List, search and read saved answers.",
  usage: ["[list] [-n N]", "browse", "search WORDS", "view ID", "rm ID...", "path"],
  subcommands: SUBCOMMANDS,
  flags: { limit: { type: "count", short: "n", about: `How many to list. Default: ${LATEST}, or all that match.` } },
  examples: ["brain history -n 25", "brain history search passkeys", "brain history view 1"],
  async run([first = "list", ...words], { limit }, context) {
    const archive = openArchive(context.config);
    const { history } = archive;
    const action = subcommandOf(first, SUBCOMMANDS);
    if (action === "view") return view(history, ...expectWords(words, "ID"), context);
    if (action === "rm") return remove(archive, words, context);
    if (action === "search") {
      if (words.join("").trim() === "") throw usageError("Say which words to look for.");
      return list(history, limit ?? Number.POSITIVE_INFINITY, words.join(" "), context);
    }
    expectWords(words);
    if (action === "list") return list(history, limit ?? LATEST, "", context);
    if (action === "browse") return browse(archive, context);
    context.report({ path: history.location }, ({ path }) => plain(path));
  },
});
