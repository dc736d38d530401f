import { usageError } from "../../errors.ts";
import type { CollectionInfo } from "../../service/types.ts";
import { defineCommand } from "../command.ts";
import { shownPath } from "../indexing-report.ts";
import { counted, formatCount, oneLine, plain, style } from "../text.ts";

export default defineCommand({
  area: "Sources",
  summary: "List the collections",
  usage: [""],
  flags: {},
  examples: ["brain collections"],
  async run(words, _flags, context) {
    if (words.length > 0) throw usageError("collections takes no arguments.", "brain files -c NAME");
    context.report(
      await (await context.service()).sources.list(),
      ({ collections }) =>
        collections.map(render).join("\n\n") || "There are no collections yet. Add one with: brain add ~/notes",
    );
  },
});

function render({ name, root, files, passages, embedded, embed, mask, exclude, context }: CollectionInfo): string {
  const vectors = embed ? `${formatCount(embedded)} embedded` : "keywords only";
  const details = { mask: mask.join(", "), exclude: exclude.join(", "), context };
  return [
    `${style.bold(plain(name))}  ${style.dim(root ? shownPath(root) : "uploads and records")}`,
    `  ${counted(files, "file")}, ${counted(passages, "passage")}, ${vectors}`,
    ...Object.entries(details).flatMap(([label, value]) =>
      value ? `  ${style.dim(`${label}:`)} ${oneLine(value)}` : [],
    ),
  ].join("\n");
}
