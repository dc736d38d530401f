import { memoryWords } from "../../document/memory-mark.ts";
import { usageError } from "../../errors.ts";
import type { Excerpt } from "../../requests.ts";
import { defineCommand } from "../command.ts";
import { nameOf } from "../hits.ts";
import { SEARCH_FLAGS } from "../query-flags.ts";
import { readReferences } from "../references.ts";
import { plain, style } from "../text.ts";

function textOf({ text }: Pick<Excerpt, "text">): string {
  return plain(text).replace(/\n$/, "");
}

function headed(each: Pick<Excerpt, "collection" | "path" | "item" | "text">): string {
  return `${style.cyan(`==> ${nameOf(each)} <==`)}\n${textOf(each)}`;
}

export default defineCommand({
  area: "Ask",
  summary: "Print notes, or a section, some lines or a passage of each.",
  usage: ["NOTE[:LINES]…", "NOTE#HEADING", "NOTE#^BLOCK", "NOTE:pPAGE", "FILE#ITEM", "ID"],
  details:
    "A NOTE is a path or the end of one, a title, an alias or a [[wikilink]]. A message is printed with its thread.",
  flags: { collection: SEARCH_FLAGS.collection },
  examples: [
    "brain get notes/plan.md",
    "brain get plan.md:12-18",
    "brain get handbook.pdf:p3",
    "brain get 'Plan#Budget'",
  ],
  async run(words, flags, context) {
    const { signal, report, notify } = context;
    if (words.length === 0) throw usageError("Name a note, or the id of a passage.");
    const service = await context.service();
    const { found, isSeveral, failure } = await readReferences(words, (reference) =>
      service.reading.get(reference, { collections: flags.collection, signal }),
    );
    for (const excerpt of found.filter(({ stale }) => stale)) {
      notify({
        type: "warning",
        message: `The source of ${nameOf(excerpt)} cannot be checked, so this is as last indexed.`,
      });
    }
    for (const excerpt of found.filter(({ memory }) => memory)) {
      notify({ type: "info", message: `${nameOf(excerpt)} is a ${memoryWords(excerpt)}.` });
    }
    if (isSeveral) report({ notes: found }, ({ notes }) => notes.map(headed).join("\n\n"));
    else report(found[0]!, (note) => note.thread?.map(headed).join("\n\n") ?? textOf(note));
    if (failure) throw failure;
  },
});
