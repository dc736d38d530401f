import { defineCommand } from "../command.ts";
import { expectWords } from "../subcommands.ts";
import { counted } from "../text.ts";

export default defineCommand({
  area: "Serve",
  summary: "Extract and embed for an index in Postgres",
  usage: ["[--jobs N] [--drain] [--retry]"],
  flags: {
    jobs: { type: "count", value: "N", about: "Work on this many jobs at the same time (default 2)." },
    drain: { type: "boolean", about: "End when no job is left, in place of waiting for more." },
    retry: { type: "boolean", about: "First put the failed jobs back." },
  },
  examples: ["brain worker  # needs Postgres", "brain worker --retry --drain  # needs Postgres"],
  async run(words, flags, context) {
    expectWords(words);
    const result = await (await context.service()).upkeep.runWorker({ ...flags, signal: context.signal });
    context.report(result, ({ extracted, embedded, failed }) => {
      const done = `Extracted ${counted(extracted, "document")} and embedded ${counted(embedded, "passage")}.`;
      return failed > 0 ? `${done} ${counted(failed, "attempt")} failed; brain status shows what is left.` : done;
    });
  },
});
