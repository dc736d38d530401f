import { usageError } from "../../errors.ts";
import { defineCommand } from "../command.ts";
import { counted, plain } from "../text.ts";

export default defineCommand({
  area: "Sources",
  summary: "Take collections out of the index; their files stay",
  usage: ["NAME…", "--all"],
  flags: {
    all: { type: "boolean", about: "Remove every collection." },
    yes: { type: "boolean", short: "y", about: "Do not ask first." },
  },
  examples: ["brain remove notes", "brain remove --all"],
  async run(words, flags, context) {
    if (flags.all === words.length > 0)
      throw usageError("Name the collections to remove, or give --all.", "brain collections");
    const service = await context.service();
    const collections = await service.collections(flags.all ? undefined : words);
    // A folder can be added again. Uploads and records have no other copy, so not even a script drops them unasked.
    const stored = collections.find(({ kind }) => kind === "stored");
    if (!flags.yes && (stored || (flags.all && context.interactive && collections.length > 0))) {
      const loss = stored ? ` The uploads and records in "${stored.name}" exist nowhere else.` : "";
      if (!context.interactive) throw usageError(`Nothing was removed.${loss}`, "run it again with --yes");
      if (!(await context.confirm(`Remove ${counted(collections.length, "collection")}?${loss}`))) return;
    }
    const result = await service.sources.remove(
      collections.map(({ name }) => name),
      context.signal,
    );
    context.report(result, ({ collections: names, removed }) =>
      names.length > 0
        ? `Removed ${plain(names.join(", "))} (${counted(removed, "file")}) from the index.`
        : "There are no collections.",
    );
  },
});
