import { usageError } from "../../errors.ts";
import { defineCommand } from "../command.ts";
import { SEARCH_FLAGS } from "../query-flags.ts";
import { plain } from "../text.ts";

export default defineCommand({
  area: "Ask",
  summary: "Print a note, some of its lines, or one passage.",
  usage: ["PATH[:LINES]", "PATH:pPAGE", "ID"],
  flags: { collection: SEARCH_FLAGS.collection },
  examples: ["brain get notes/plan.md", "brain get plan.md:12-18", "brain get handbook.pdf:p3"],
  async run(words, flags, { service, signal, report, notify }) {
    if (words.length === 0) throw usageError("Name a note, or the id of a passage.");
    const excerpt = await (await service()).get(words.join(" "), { collections: flags.collection, signal });
    if (excerpt.stale)
      notify({ type: "warning", message: "Its source cannot be checked, so this is as last indexed." });
    report(excerpt, ({ text }) => plain(text).replace(/\n$/, ""));
  },
});
