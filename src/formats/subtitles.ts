/** SRT and WebVTT. A cue keeps its lines, with its start as `[00:01:05]` in place of its number and timing. */
import type { Outline } from "../document/outline.ts";
import type { Extracted } from "./extracted.ts";

const TIMING = /^\s*(?:(\d{1,3}):)?(\d\d?):(\d\d)(?:[.,]\d{1,3})?\s*-->/;
const ENTITIES: Record<string, string> = { "&amp;": "&", "&lt;": "<", "&gt;": ">", "&nbsp;": " " };

export function read(written: string): Extracted {
  const lines = written.split("\n");
  const outline: Required<Pick<Outline, "headings" | "solid" | "labels">> = { headings: [], solid: [], labels: [] };
  let text = "";
  let block: "none" | "cue" | "aside" = "none";
  for (const [index, line] of lines.entries()) {
    const [timing, hours = "0", minutes, seconds] = TIMING.exec(line) ?? [];
    const isCueName = TIMING.test(lines[index + 1] ?? "") && (block === "none" || /^\s*\d+\s*$/.test(line));
    if (timing) {
      const time = `${hours.padStart(2, "0")}:${minutes!.padStart(2, "0")}:${seconds}`;
      outline.labels.push({ start: text.length, text: time });
      outline.solid.push({ start: text.length, end: text.length });
      text += `[${time}]`;
      block = "cue";
    } else if (line.trim() === "") block = "none";
    else if (block === "none" && /^(?:WEBVTT|STYLE|REGION|NOTE)\b/.test(line)) block = "aside";
    else if (block !== "aside" && !isCueName) text += spoken(line);
    if (block === "cue") outline.solid.at(-1)!.end = text.length;
    if (index + 1 < lines.length) text += "\n";
  }
  return { text, hasLines: true, outline };
}

function spoken(line: string): string {
  return line
    .replace(/<v(?:\.[\w.]+)? ([^<>]+)>/g, "$1: ")
    .replace(/<\/?[a-z\d][^<>]*>|\{\\[^{}]*\}/gi, "")
    .replace(/&(?:amp|lt|gt|nbsp);/g, (entity) => ENTITIES[entity]!)
    .trim();
}
