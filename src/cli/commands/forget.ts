import { citationName } from "../../document/citations.ts";
import { usageError } from "../../errors.ts";
import type { ForgetResult } from "../../service/forget.ts";
import { defineCommand } from "../command.ts";
import { shownPath } from "../indexing-report.ts";
import { counted, plain } from "../text.ts";

export default defineCommand({
  area: "Sources",
  summary: "Exclude a note, and purge it from the index, history and chats",
  usage: ["PATH", "--undo PATH"],
  details: "It stays out when it is renamed or moved, and when its collection is removed and added again.",
  flags: {
    yes: { type: "boolean", short: "y", about: "Do not ask first." },
    undo: { type: "boolean", about: "Let it be indexed again. What was purged stays gone." },
  },
  examples: [
    "brain forget notes/health/results.md  # needs a terminal, to confirm",
    "brain forget ~/notes/diary --yes",
  ],
  async run(words, flags, context) {
    const [reference] = words;
    if (reference === undefined || words.length > 1) throw usageError("Name one note or folder.", "brain files");
    const service = await context.service();
    if (flags.undo) {
      const result = await service.sources.unforget(reference, context.signal);
      return context.report(result, ({ restored }) => `${plain(restored)} is no longer forgotten.`);
    }
    const target = await service.sources.findForgetTarget(reference);
    const inner = (target.inner ?? []).map((name) => `, and the collection "${shownPath(name)}"`).join("");
    if (target.formerly)
      context.notify({
        type: "info",
        message: `${shownPath(target.formerly.collection, target.formerly.path)} has moved.`,
      });
    const amount = target.item ? "" : ` (${counted(target.documents.length, "indexed file")}${inner})`;
    const what = shownPath(citationName(target)) + amount;
    if (!flags.yes) {
      const effect = `${what}, and delete every saved answer and chat turn that drew on it`;
      if (!context.interactive) throw usageError(`This would forget ${effect}.`, "run it again with --yes");
      if (!(await context.confirm(`Forget ${effect}?`))) return;
    }
    const render = ({ answers, turns }: ForgetResult): string =>
      `Forgot ${what}, ${counted(answers, "saved answer")} and ${counted(turns, "chat turn")}. No file of yours was changed.`;
    context.report(await service.sources.forget(target, context.signal), render);
  },
});
