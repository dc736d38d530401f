import { usageError } from "../../errors.ts";
import { defineCommand } from "../command.ts";
import { counted } from "../text.ts";

export default defineCommand({
  area: "Sources",
  summary: "Open a note or folder that is private only for having been moved or copied",
  usage: ["PATH"],
  details:
    "What a private rule once covered stays private under a new name; brain status lists those notes. A note that a rule or a mark covers where it is now stays private.",
  flags: {},
  examples: ["brain lift notes/Journal/recipes.md  # needs a note that was moved out of a private folder"],
  async run(words, _flags, context) {
    const [reference] = words;
    if (reference === undefined || words.length > 1) throw usageError("Name one note or folder.", "brain status");
    const result = await (await context.service()).sources.lift(reference, context.signal);
    context.report(result, ({ lifted }) => `Lifted ${counted(lifted.length, "note")}: no longer private.`);
  },
});
