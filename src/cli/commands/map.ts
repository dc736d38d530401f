import { usageError } from "../../errors.ts";
import type { MappedFolder, Place } from "../../service/types.ts";
import { defineCommand } from "../command.ts";
import { shownPath } from "../indexing-report.ts";
import { SEARCH_FLAGS } from "../query-flags.ts";
import { expectWords, subcommandOf } from "../subcommands.ts";
import { formatCount, oneLine, style, table } from "../text.ts";

const SUBCOMMANDS = {
  show: "List the folders, with their counts, topics and descriptions.",
  describe: 'Say what a folder is for; ingest follows it. "" takes the description away.',
};

function shown({ collection, folder }: Place): string {
  return style.cyan(shownPath(collection, folder));
}

function renderMap(folders: MappedFolder[]): string {
  const rows = folders.flatMap((each) => {
    const topics = each.gone ? style.red("gone: brain map --repair") : style.dim(oneLine(each.topics.join(", ")));
    const [first = "", ...more] = [oneLine(each.description), topics].filter(Boolean);
    return [[shown(each), formatCount(each.notes), first], ...more.map((line) => ["", "", line])];
  });
  return rows.length > 0 ? table(rows, { header: ["Folder", "Notes", "About"], right: [1] }) : "";
}

export default defineCommand({
  area: "Notes",
  summary: "Show the folders and their topics, and describe them for ingest.",
  usage: ["[show] [--repair]", "describe FOLDER TEXT"],
  subcommands: SUBCOMMANDS,
  flags: {
    collection: SEARCH_FLAGS.collection,
    repair: { type: "boolean", about: "Drop the descriptions of folders that are gone." },
  },
  examples: ["brain map", 'brain map describe notes "Meetings, decisions and how-tos"', "brain map --repair"],
  async run([first = "show", ...words], { collection: collections, repair }, context) {
    const { notify, report, signal } = context;
    const action = subcommandOf(first, SUBCOMMANDS);
    if (action === "describe") {
      if (words.length < 2) throw usageError("Give a folder and its description.");
      const described = await (await context.service()).filing.describeFolder(
        words[0]!,
        words.slice(1).join(" "),
        collections,
      );
      return report(described, () => `${shown(described)}: ${oneLine(described.description) || "no description"}`);
    }
    expectWords(words);
    const service = await context.service();
    const dropped = repair ? await service.filing.repairMap(collections) : [];
    for (const { collection, folder, description } of dropped) {
      notify({ type: "info", message: `Dropped the description of ${shownPath(collection, folder)}: ${description}` });
    }
    const { folders } = await service.filing.mapFolders({ collections, signal });
    if (folders.length === 0) notify({ type: "info", message: "No files are indexed.", fix: "brain add ~/notes" });
    report({ folders, dropped }, () => renderMap(folders));
  },
});
