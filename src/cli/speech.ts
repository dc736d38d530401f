/** Reading aloud, through the system's own voice. */

import { resolve } from "node:path";
import type { Block } from "../document/blocks.ts";
import { findBrackets } from "../document/citations.ts";
import { readFrontMatter } from "../document/front-matter.ts";
import { cellsOf, plainText, withoutComments } from "../document/inline.ts";
import { parseBlocks } from "../document/markdown.ts";
import { BrainError } from "../errors.ts";
import type { Config } from "../settings/config.ts";
import type { CommandContext } from "./command.ts";
import { counted } from "./text.ts";

export type SpeechOptions = { voice?: string; save?: string; maxChars?: number; signal: AbortSignal };
export type Spoken = { text: string; truncated: boolean; program: string; saved: string | null };

function wordsOf(text: string, block: Block): string {
  if (block.kind === "code" || block.isHidden) return "";
  const written = text.slice(block.textStart, block.textEnd);
  return (
    block.name ??
    (block.isDelimited ? cellsOf(written).join(", ") : plainText(written, 0).replace(/<\/?[a-z][^<>]*>/gi, " "))
  );
}

/** What is worth hearing of Markdown: no marks, citations, addresses or blocks of code. Each line is a sentence. */
export function spokenText(markdown: string): string {
  const visible = withoutComments(markdown).replace(/<(script|style)\b[^>]*>.*?<\/\1>/gis, "");
  const uncited = findBrackets(visible, []).reduceRight(
    (text, { start, end }) => text.slice(0, start).replace(/ $/, "") + text.slice(end),
    visible,
  );
  return (
    parseBlocks(uncited, [], {}, readFrontMatter(uncited).end)
      .map((block) => wordsOf(uncited, block))
      .join("\n")
      // Both voices take what stands in double brackets as a command.
      .replace(/[[\]⚠]|~~|(?!\n)\p{Cc}/gu, " ")
      .split("\n")
      .map((line) => line.replace(/\s+/g, " ").trim())
      .filter(Boolean)
      .join("\n")
  );
}

/** Cuts after a sentence where there is one in the second half, else after a word. */
function shortened(text: string, limit: number): string {
  if (text.length <= limit) return text;
  const start = text.slice(0, limit + 1);
  const sentences = /^.*[.!?。\n](?=\s|$)/s.exec(start.slice(0, limit))?.[0] ?? "";
  const cut = sentences.length > limit / 2 ? sentences.length : start.search(/\s\S*$/);
  return text
    .slice(0, cut > 0 ? cut : limit)
    .trim()
    .toWellFormed();
}

export function findVoice({ env }: Config): string {
  const program = ["say", "espeak-ng", "espeak"].map((name) => Bun.which(name, { PATH: env.PATH ?? "" })).find(Boolean);
  if (program) return program;
  throw new BrainError("no-voice", {
    message: "Reading aloud needs `say` or `espeak-ng`, and neither is on the PATH.",
    fix: "sudo apt install espeak-ng",
  });
}

function voiceArguments(program: string, voice: string, save: string | null): string[] {
  const chosen = voice ? ["-v", voice] : [];
  if (!program.endsWith("/say")) return ["--stdin", ...chosen, ...(save ? ["-w", save] : [])];
  // `say` writes WAVE only when it is told the samples' format.
  const format = save?.toLowerCase().endsWith(".wav") ? ["--data-format=LEI16@22050"] : [];
  return ["-f", "-", ...chosen, ...(save ? ["-o", save, ...format] : [])];
}

export async function speak(
  markdown: string,
  options: SpeechOptions,
  { config, notify, stage }: CommandContext,
): Promise<Spoken> {
  const { voice = config.settings["speech.voice"], maxChars = config.settings["speech.max_chars"], signal } = options;
  const program = findVoice(config);
  // Marks take up room too, but never this much, and the rest of a long file need not be parsed.
  const whole = spokenText(markdown.slice(0, 10 * maxChars + 10_000));
  const text = shortened(whole, maxChars);
  if (text === "") throw new BrainError("bad-input", { message: "There are no words to read aloud." });
  if (text !== whole) notify({ type: "info", message: `Reading the first ${counted(text.length, "character")}.` });
  const saved = options.save === undefined ? null : resolve(options.save);
  stage(saved ? "Recording" : "Reading aloud");
  const child = Bun.spawn([program, ...voiceArguments(program, voice, saved)], {
    ...{ stdin: new Blob([text]), stdout: "ignore", stderr: "pipe" },
    ...{ env: config.env, signal },
  });
  const [complaint, code] = await Promise.all([child.stderr.text(), child.exited]);
  stage(null);
  signal.throwIfAborted();
  if (code === 0) return { text, truncated: text !== whole, program, saved };
  throw new BrainError("voice-failed", {
    message: `${program} failed: ${complaint.trim().split("\n").at(-1) || `exit code ${code}`}`,
    fix: program.endsWith("/say") ? "say -v '?'" : "espeak-ng --voices",
  });
}
