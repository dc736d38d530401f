import { usageError } from "../../errors.ts";
import { defineCommand } from "../command.ts";
import { counted, plain } from "../text.ts";

export default defineCommand({
  area: "Sources",
  summary: "Give a collection another name; nothing is read or embedded again",
  usage: ["OLD NEW"],
  details: "Its tokens, uploads and saved chats follow. A private rule that names the old name still covers it.",
  flags: {},
  examples: ["brain rename notes personal"],
  async run(words, _flags, context) {
    const [from, to] = words;
    if (from === undefined || to === undefined || words.length > 2)
      throw usageError("Give the old name and the new one.");
    const result = await (await context.service()).sources.rename(from, to, context.signal);
    context.report(
      result,
      ({ from, to, files }) => `Renamed ${plain(from)} to ${plain(to)} (${counted(files, "file")}).`,
    );
  },
});
