import type { Survey } from "../../service/types.ts";
import { defineCommand } from "../command.ts";
import { describeSkipped, shownPath } from "../indexing-report.ts";
import { SEARCH_FLAGS } from "../query-flags.ts";
import { style } from "../text.ts";

export default defineCommand({
  area: "Sources",
  summary: "List the indexed files, or those left out",
  usage: ["[COLLECTION…]"],
  flags: {
    collection: SEARCH_FLAGS.collection,
    skipped: { type: "boolean", about: "List what is left out and why, and what has changed since it was indexed." },
  },
  examples: ["brain files -c notes", "brain files --skipped"],
  async run(words, flags, context) {
    const names = [...words, ...(flags.collection ?? [])];
    const collections = names.length > 0 ? names : undefined;
    const service = await context.service();
    if (flags.skipped) {
      const survey = await service.survey(collections);
      for (const { message, fix } of survey.unreachable) context.notify({ type: "warning", message, fix });
      return context.report(survey, renderSurvey);
    }
    const result = await service.listFiles({ collections });
    if (result.files.length > 0 || context.json) {
      context.report(result, ({ files }) =>
        files.map(({ collection, path }) => shownPath(collection, path)).join("\n"),
      );
    } else context.notify({ type: "info", message: "No files are indexed.", fix: "brain add ~/notes" });
  },
});

function renderSurvey({ skipped, drifted }: Survey): string {
  const changes = { new: "is new", changed: "has changed", removed: "is gone or now left out" };
  const lines = [
    ...skipped.map(describeSkipped),
    ...(drifted.length > 0 ? [style.bold("The next search or brain index catches up with these:")] : []),
    ...drifted.map(({ collection, path, change }) => `${shownPath(collection, path)} ${style.dim(changes[change])}`),
  ];
  return lines.join("\n") || "Nothing is left out.";
}
