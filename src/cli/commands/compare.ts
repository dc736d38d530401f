import { BrainError, usageError } from "../../errors.ts";
import type { ComparedAnswer } from "../../service/types.ts";
import { defaultCollections } from "../answer/choices.ts";
import { comparisonForms, outcomeSection, summary } from "../answer/comparison-view.ts";
import { defineCommand } from "../command.ts";
import { ANSWER_FLAGS, askOptions } from "../query-flags.ts";
import { oneLine } from "../text.ts";

async function questionsFrom(words: string[], file: string | undefined, signal: AbortSignal): Promise<string[]> {
  const { readText, wordsOrStdin } = await import("../input.ts");
  if (file === undefined) return [await wordsOrStdin(words, "Give a question, or --file.", signal)];
  if (words.length > 0) throw usageError("Give a question or --file, not both.");
  const questions = (await readText(file, signal)).split("\n").flatMap((line) => line.trim() || []);
  if (questions.length === 0) throw new BrainError("bad-input", { message: `${file} contains no question.` });
  return questions;
}

function failureOf(results: ComparedAnswer[]): BrainError | undefined {
  const failures = results.flatMap(({ model, error }) => (error ? { model, ...error } : []));
  const [first] = failures;
  if (!first) return undefined;
  const message = `${failures.length} of ${results.length} answers failed. ${first.model}: ${first.message}`;
  return new BrainError("comparison-incomplete", { message, fix: first.fix });
}

export default defineCommand({
  area: "Ask",
  summary: "Put the same question and sources to several models.",
  usage: ["QUESTION --models A,B", "--file FILE --models A,B"],
  flags: {
    models: { type: "strings", value: "A,B", about: "The models, each named as for -m; `extractive` is one too." },
    file: { type: "string", value: "FILE", about: "Read the questions from this file, one a line." },
    output: { type: "string", value: "FILE", about: "Also save the results: .csv, .json, or else as Markdown." },
    ...ANSWER_FLAGS,
  },
  examples: [
    "brain compare what did we decide about authentication --models sonnet,haiku",
    "brain compare --file questions.txt --models opus,ollama:llama3.1:8b --output results.csv",
  ],
  async run(words, flags, context) {
    const { signal, config, json } = context;
    const names = [...new Set(flags.models?.flatMap((list) => list.split(",").flatMap((name) => name.trim() || [])))];
    if (names.length === 0) throw usageError("Name the models, as in --models sonnet,haiku.");
    const questions = await questionsFrom(words, flags.file, signal);
    const { checkWritable, writeOutput } = await import("../output-file.ts");
    if (flags.output !== undefined) checkWritable(flags.output, context);
    const { showMarkdown } = await import("../markdown/show.ts");
    const service = await context.service();
    const options = { ...askOptions(flags), signal };
    options.collections ??= await defaultCollections(service, false);
    const contenders = await service.reports.findContenders(names);
    const results: ComparedAnswer[] = [];
    try {
      for (const question of questions) {
        context.stage("Searching your notes");
        const onStart = (model: string): void => context.stage(`Asking ${oneLine(model)}`);
        for await (const outcome of await service.reports.compare(question, contenders, options, onStart)) {
          if (!json) context.write(`${showMarkdown(outcomeSection(outcome, results.at(-1)), config)}\n\n`);
          results.push(outcome);
        }
      }
    } finally {
      // What has been paid for is kept, however the run ends.
      context.report({ results }, () => (results.length > 0 ? showMarkdown(summary(results), config) : ""));
      if (flags.output !== undefined && results.length > 0)
        writeOutput(flags.output, comparisonForms(results), context);
    }
    const failure = failureOf(results);
    if (failure) throw failure;
  },
});
