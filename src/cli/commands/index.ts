import { usageError } from "../../errors.ts";
import type { CopyResult } from "../../service/copy-index.ts";
import type { IndexResult } from "../../service/types.ts";
import { defineCommand } from "../command.ts";
import {
  BACKGROUND_FLAG,
  backgroundMode,
  describeChanges,
  describeEmbedding,
  describeLeftOut,
  warnOfSkipped,
} from "../indexing-report.ts";
import { counted, style } from "../text.ts";

export default defineCommand({
  area: "Sources",
  summary: "Bring the index up to date",
  usage: ["[COLLECTION…]", "--copy-to URL"],
  flags: {
    collection: { type: "strings", short: "c", value: "NAME", about: "Only this collection." },
    rebuild: { type: "boolean", about: "Read every file again, and replace the index if it is damaged." },
    compact: { type: "boolean", about: "Shrink the index and wipe removed text from it." },
    embed: { type: "boolean", about: "Also embed collections that were added with --no-embed, from now on." },
    "no-embed": { type: "boolean", about: "Stop at keywords, this once." },
    background: BACKGROUND_FLAG,
    "copy-to": { type: "string", value: "URL", about: "Copy the index as it is, with its vectors, into Postgres." },
  },
  examples: ["brain index", "brain index notes --rebuild"],
  async run(words, flags, context) {
    if (flags.embed && flags["no-embed"]) throw usageError("Give --embed or --no-embed, not both.");
    const names = [...words, ...(flags.collection ?? [])];
    if (flags["copy-to"] !== undefined) {
      const others = [flags.rebuild, flags.compact, flags.embed, flags["no-embed"], flags.background, names.length];
      if (others.some(Boolean)) throw usageError("--copy-to copies the whole index, and takes no other option.");
      return context.report(
        await (await context.service()).upkeep.copyTo(flags["copy-to"], context.signal),
        renderCopy,
      );
    }
    if (flags.rebuild) await (await import("../../service/repair.ts")).discardIfDamaged(context.config, context.notify);
    const result = await (await context.service()).sources.index({
      collections: names.length > 0 ? names : undefined,
      rebuild: flags.rebuild,
      compact: flags.compact,
      embed: flags["no-embed"] ? false : flags.embed || undefined,
      background: backgroundMode(flags.background, context),
      signal: context.signal,
    });
    warnOfSkipped(result, context);
    context.report(result, render);
  },
});

function renderCopy({ files, passages, embedded, to }: CopyResult): string {
  const counts = `${counted(files, "file")}, ${counted(passages, "passage")} and ${counted(embedded, "vector")}`;
  return `${style.green("✓")} Copied ${counts} to ${to}. Set BRAIN_DATABASE_URL to use them there.`;
}

function render(result: IndexResult): string {
  if (result.collections.length === 0) return "There are no collections yet. Add one with: brain add ~/notes";
  const counts = `${counted(result.files, "file")}, ${counted(result.passages, "passage")}`;
  return [
    `${style.green("✓")} ${counts}: ${describeChanges(result)}.`,
    ...describeEmbedding(result),
    ...describeLeftOut(result.leftOut.filter(({ code }) => code === "new-format")),
  ].join("\n");
}
