import { BrainError, toBrainError, usageError } from "../../errors.ts";
import { defineCommand } from "../command.ts";
import { describeChanges } from "../indexing-report.ts";
import { counted } from "../text.ts";

export default defineCommand({
  area: "Sources",
  summary: "Index notes as they are saved, until Ctrl+C",
  usage: [""],
  flags: {},
  examples: ["brain watch"],
  async run(words, _flags, context) {
    if (words.length > 0) throw usageError("watch takes no arguments: it watches every collection.", "brain add PATH");
    const { notify, signal } = context;
    const service = await context.service();
    const count = (await service.collections()).filter(({ kind }) => kind === "folder" || kind === "file").length;
    if (count === 0)
      throw new BrainError("no-collections", { message: "There is no folder to watch.", fix: "brain add ~/notes" });
    const { IndexWatcher } = await import("../../service/watch.ts");

    const total = { added: 0, updated: 0, removed: 0 };
    let known: string[] | undefined;
    let embedding: Promise<unknown> = Promise.resolve();
    let hasModel = true;
    const warn = (error: unknown): void => {
      if (!signal.aborted)
        notify({ type: "warning", message: toBrainError(error).message, fix: toBrainError(error).fix });
    };
    const embed = async (): Promise<void> => {
      const names = (await service.collections()).map(({ name }) => name);
      if (hasModel) hasModel = (await service.sources.finishEmbedding(names, { signal })).embedding !== "unavailable";
    };
    const watcher = new IndexWatcher(context.config, {
      onError: warn,
      onRound(tally, problems) {
        for (const key of ["added", "updated", "removed"] as const) total[key] += tally[key];
        const hasChanged = tally.added + tally.updated + tally.removed > 0;
        if (hasChanged)
          notify({ type: "info", message: `${new Date().toTimeString().slice(0, 8)} ${describeChanges(tally)}` });
        if (hasChanged || !known) embedding = embedding.then(embed).catch(warn);
        for (const message of problems) if (!known?.includes(message)) notify({ type: "warning", message });
        if (!known) notify({ type: "info", message: `Watching ${counted(count, "collection")}. Ctrl+C stops.` });
        known = problems;
      },
    });
    watcher.sync();
    if (!signal.aborted) await new Promise((resolve) => signal.addEventListener("abort", resolve));
    await watcher.stop();
    await embedding;
    context.report(total, () => `Stopped watching: ${describeChanges(total)}.`);
  },
});
