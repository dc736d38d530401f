/** SRT and WebVTT. A cue keeps its lines, with its start as `[00:01:05]` in place of its number and timing. */
import type { NewBlock } from "../document/blocks.ts";
import { lineBlocks, listOf } from "../document/blocks.ts";
import { speakerOf } from "../document/inline.ts";
import type { Extracted } from "./extracted.ts";

const TIMING = /^\s*(?:(\d{1,3}):)?(\d\d?):(\d\d)(?:[.,]\d{1,3})?\s*-->/;
const ENTITIES: Record<string, string> = { "&amp;": "&", "&lt;": "<", "&gt;": ">", "&nbsp;": " " };

export function parse(written: string): Extracted {
  const lines = written.split("\n");
  const cues: NewBlock[] = [];
  let text = "";
  let block: "none" | "cue" | "aside" = "none";
  for (const [index, line] of lines.entries()) {
    const [timing, hours = "0", minutes, seconds] = TIMING.exec(line) ?? [];
    const isCueName = TIMING.test(lines[index + 1] ?? "") && (block === "none" || /^\s*\d+\s*$/.test(line));
    if (timing) {
      const time = `${hours.padStart(2, "0")}:${minutes!.padStart(2, "0")}:${seconds}`;
      cues.push({ kind: "paragraph", start: text.length, end: text.length, time, keep: "together" });
      text += `[${time}]`;
      block = "cue";
    } else if (line.trim() === "") block = "none";
    else if (block === "none" && /^(?:WEBVTT|STYLE|REGION|NOTE)\b/.test(line)) block = "aside";
    else if (block !== "aside" && !isCueName) text += spoken(line);
    if (block === "cue") cues.at(-1)!.end = text.length;
    if (index + 1 < lines.length) text += "\n";
  }
  for (const cue of cues) cue.speaker = speakerOf(text.slice(cue.start, cue.end));
  return { text, hasLines: true, blocks: cues.length > 0 ? listOf(cues) : lineBlocks(text) };
}

function spoken(line: string): string {
  return line
    .replace(/<v(?:\.[\w.]+)? ([^<>]+)>/g, "$1: ")
    .replace(/<\/?[a-z\d][^<>]*>|\{\\[^{}]*\}/gi, "")
    .replace(/&(?:amp|lt|gt|nbsp);/g, (entity) => ENTITIES[entity]!)
    .trim();
}
