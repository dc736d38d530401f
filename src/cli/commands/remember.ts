import { memoryWords } from "../../document/memory-mark.ts";
import { usageError } from "../../errors.ts";
import type { Service } from "../../service/service.ts";
import type { Remembered } from "../../service/types.ts";
import { defineCommand } from "../command.ts";
import { nameOf } from "../hits.ts";
import { wordsOrStdin } from "../input.ts";
import { textWidth } from "../streams.ts";
import { hang, oneLine, plain, style } from "../text.ts";

function render({ name, written, replaced, conflicts }: Remembered, width: number): string {
  const earlier = conflicts.flatMap((each) => [
    `  ${style.cyan(nameOf(each))} ${style.dim(`(${memoryWords(each)}, ${each.date})`)}`,
    hang("    ", oneLine(each.text), width),
  ]);
  return [
    `${written ? "Remembered" : "Already remembered"} as ${style.cyan(plain(name))}.`,
    ...(replaced ? [`It supersedes ${plain(replaced)}.`] : []),
    ...(earlier.length > 0 ? ["", "It may contradict:", ...earlier] : []),
  ].join("\n");
}

export default defineCommand({
  area: "Notes",
  summary: "Save a fact as a memory, or correct an earlier one.",
  usage: ["TEXT", "--replaces MEMORY TEXT", "--retract MEMORY"],
  details:
    "Each memory is a Markdown file in the collection `memory`. " +
    "One that is replaced or retracted keeps its text: it leaves `search` and `ask`, and stays in `timeline`.",
  flags: {
    replaces: { type: "string", value: "MEMORY", about: "Supersede this memory, named as for `get`." },
    retract: { type: "string", value: "MEMORY", about: "Withdraw this memory, with nothing in its place." },
    private: { type: "boolean", about: "Keep it from agents, clients and remote models." },
    agent: { type: "string", value: "NAME", about: "An agent says it, and may change only what an agent wrote." },
  },
  examples: [
    "brain remember The boiler is serviced every October",
    "brain remember --replaces memory/2025-03-04-091502113.md The boiler is serviced every May  # needs that memory",
  ],
  async run(words, flags, context) {
    const { signal, notify, report } = context;
    const { replaces, agent } = flags;
    const open = async (): Promise<Service> => (await context.service()).forSpeaker({ agent });
    if (flags.retract !== undefined) {
      if (words.length > 0 || replaces !== undefined || flags.private)
        throw usageError("--retract takes one memory and no text.", "brain remember --replaces MEMORY TEXT");
      const result = await (await open()).memory.retract(flags.retract, { agent, signal });
      return report(result, ({ name, written }) =>
        written ? `Retracted ${plain(name)}. Its text is kept.` : `${plain(name)} was superseded or retracted already.`,
      );
    }
    const text = await wordsOrStdin(words, "There is nothing to remember.", signal);
    const result = await (await open()).memory.remember(text, { replaces, agent, private: flags.private, signal });
    report(result, (each) => render(each, textWidth(context.config)));
    if (context.json) return;
    if (replaces !== undefined && result.written && !result.replaced)
      notify({
        type: "warning",
        message: `${replaces} was superseded or retracted already, so this replaces nothing.`,
      });
    if (result.conflicts.length > 0) {
      const fix = "run it again with --replaces MEMORY";
      notify({ type: "info", message: "Both stand until one is replaced.", fix });
    }
  },
});
