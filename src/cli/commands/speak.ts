import { usageError } from "../../errors.ts";
import { defineCommand } from "../command.ts";
import { plain } from "../text.ts";

export default defineCommand({
  area: "Ask",
  summary: "Read a text aloud, without its Markdown marks and citations.",
  usage: ["TEXT", "--file FILE"],
  flags: {
    file: { type: "string", value: "FILE", about: "Read this file." },
    voice: { type: "string", value: "NAME", about: "A voice of `say` or `espeak-ng`." },
    save: { type: "string", value: "FILE", about: "Record to this sound file, and play nothing." },
    "max-chars": { type: "count", about: "Stop after about this many characters. Default: speech.max_chars." },
  },
  examples: ["brain speak Good morning", "brain speak --file answer.md --save answer.wav"],
  async run(words, { file, voice, save, "max-chars": maxChars }, context) {
    const { signal } = context;
    if (file !== undefined && words.length > 0) throw usageError("Give a text or --file, not both.");
    const { readText, wordsOrStdin } = await import("../input.ts");
    const text = await (file === undefined
      ? wordsOrStdin(words, "Give a text to read.", signal)
      : readText(file, signal));
    const { checkWritable, recordOutput } = await import("../output-file.ts");
    if (save !== undefined) checkWritable(save, context);
    const { speak } = await import("../speech.ts");
    const spoken = await speak(text, { voice, save, maxChars, signal }, context);
    if (spoken.saved) recordOutput(spoken.saved, context);
    context.report(spoken, ({ saved }) => (saved ? `Saved to ${plain(saved)}` : ""));
  },
});
