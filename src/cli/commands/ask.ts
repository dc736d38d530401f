import { marked } from "../../document/generated.ts";
import { BrainError, usageError } from "../../errors.ts";
import type { SavedConversation } from "../../service/past-answers.ts";
import { type CommandContext, defineCommand } from "../command.ts";
import { CONVERSATION_FLAGS } from "../query-flags.ts";
import { toJson } from "../text.ts";

async function lastConversation({ config }: CommandContext): Promise<SavedConversation> {
  const { PastAnswers } = await import("../../service/past-answers.ts");
  const last = await new PastAnswers(config).last();
  if (last) return last;
  throw new BrainError("not-found", {
    message: "There is no saved answer to follow up on.",
    fix: "brain ask QUESTION",
  });
}

export default defineCommand({
  area: "Ask",
  summary: "Answer a question from your notes, with its sources.",
  usage: ["QUESTION"],
  flags: {
    continue: { type: "boolean", about: "Follow up on the last answer." },
    sources: { type: "boolean", about: "List every source, with the words that bear on the answer." },
    ...CONVERSATION_FLAGS,
    output: { type: "string", value: "FILE", about: "Also save the answer: .md, .json, or else as text." },
    "dry-run": { type: "boolean", about: "Print what would be sent, and to whom, and send nothing." },
  },
  examples: [
    "brain ask what did we decide about authentication",
    "brain ask --continue who disagreed",
    'brain ask -c work -m opus -M decision "should we switch to passkeys?"',
    'cat report.md | brain ask --from - "what was decided?"',
  ],
  async run(words, flags, context) {
    const { signal, notify, report } = context;
    const { output, "dry-run": dryRun } = flags;
    const [{ wordsOrStdin }, { startChat }] = await Promise.all([import("../input.ts"), import("../chat/start.ts")]);
    if (flags.from?.includes("-") && words.length === 0) throw usageError("With --from -, give the question as words.");
    const question = await wordsOrStdin(words, "Give a question.", signal);
    const file = output === undefined ? null : { path: output, ...(await import("../output-file.ts")) };
    file?.checkWritable(file.path, context);
    const earlier = flags.continue ? await lastConversation(context) : null;
    const start = { excerpts: flags.sources, earlier, interactive: context.interactive, sendsNothing: dryRun };
    const chat = await startChat(context, flags, { command: "ask", ...start });
    if (dryRun) {
      const preview = await chat.preview(question, signal);
      const { renderPreview } = await import("../answer/forms.ts");
      report(preview, renderPreview);
      const forms = { text: (): string => marked(renderPreview(preview)), json: (): string => toJson(preview, 2) };
      return file?.writeOutput(file.path, forms, context);
    }
    const result = await chat.answer(question, signal);
    const hasReadStdin = words.length === 0 || words.join() === "-" || flags.from?.includes("-");
    if (!hasReadStdin && (await (await import("../piped.ts")).isTextPiped())) {
      notify({ type: "warning", message: "The piped text was not read.", fix: "to answer from it, add --from -" });
    }
    // The text is on the screen already.
    report(result, () => "");
    if (file && result.status !== "not-found" && !signal.aborted) {
      const { answerForms } = await import("../answer/forms.ts");
      file.writeOutput(file.path, answerForms(result, flags.sources), context);
    }
    if (result.error) throw new BrainError(result.error.code, result.error);
  },
});
