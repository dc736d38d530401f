import { existsSync, mkdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { BrainError } from "../../errors.ts";
import { dayOf } from "../../language/days.ts";
import { nameKey } from "../../language/fold.ts";
import { defineCommand } from "../command.ts";
import { wordsOrStdin } from "../input.ts";
import { checkWritable, writeOutput } from "../output-file.ts";
import { ANSWER_FLAGS, CONVERSATION_FLAGS, SEARCH_FLAGS, searchOptions } from "../query-flags.ts";
import { counted, plain, toJson } from "../text.ts";

function freeFileIn(folder: string, topic: string): string {
  const name = `${dayOf(Date.now())}-${[...nameKey(topic)].slice(0, 50).join("").trim().replace(/[ #]/g, "-") || "briefing"}`;
  let file = join(folder, `${name}.md`);
  for (let copy = 2; existsSync(file); copy++) file = join(folder, `${name}-${copy}.md`);
  return file;
}

function outputFile(output: string, topic: string): string {
  if (output.endsWith("/")) mkdirSync(output, { recursive: true });
  return statSync(output, { throwIfNoEntry: false })?.isDirectory() ? freeFileIn(output, topic) : output;
}

export default defineCommand({
  area: "Ask",
  summary: "Write a cited briefing on a topic, to paste into any assistant.",
  usage: ["TOPIC"],
  flags: {
    raw: { type: "boolean", about: "Only excerpts: use no model." },
    budget: { type: "count", value: "TOKENS", about: "The most tokens it may have." },
    output: { type: "string", value: "FILE|DIR", about: "Save it in place of printing it. It is never indexed." },
    model: CONVERSATION_FLAGS.model,
    "include-private": { ...ANSWER_FLAGS["include-private"], about: "Quote private notes too." },
    "include-secrets": { type: "boolean", about: "Quote passwords and keys too." },
    ...SEARCH_FLAGS,
  },
  examples: ["brain brief authentication --raw --budget 2000", "brain brief session tokens --output briefings/"],
  async run(words, flags, context) {
    const { signal, notify } = context;
    const { raw, budget, model } = flags;
    const topic = await wordsOrStdin(words, "Give a topic.", signal);
    const file = flags.output === undefined ? null : outputFile(flags.output, topic);
    if (file !== null) checkWritable(file, context);
    const service = await context.service();
    context.stage("Writing the briefing");
    const options = { ...searchOptions(flags), raw, budget, model, signal };
    const result = await service.reports.brief(topic, options);
    context.report(result, ({ text }) => (file ? "" : plain(text)));
    if (result.status === "not-found") {
      return notify({ type: "info", message: "Not found: your notes do not seem to cover this." });
    }
    if (file && !signal.aborted)
      writeOutput(file, { text: () => plain(result.text), json: () => toJson(result, 2) }, context);
    if (result.error) throw new BrainError(result.error.code, result.error);
    const size = `About ${counted(result.tokens, "token")}, in ${counted(result.sources.length, "excerpt")}.`;
    notify({
      type: "info",
      message: raw || result.model ? size : `${size} For a summary too, set up a model: brain init`,
    });
  },
});
