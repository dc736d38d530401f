/**
 * Reads front matter the way people write it. A YAML parser refuses `title: a: b` outright, and turns `1.10` into
 * 1.1, `#tag` into nothing and `[[Note]]` into nested lists, so this reads line by line and keeps values as text.
 */

import type { Field } from "./blocks.ts";
import { fencedBlock } from "./fenced-block.ts";
import { type Range, skipSpaceBack } from "./ranges.ts";

export type FrontMatter = {
  /** Those with a value, in order. Nested keys are joined with a dot. */
  entries: (Field & Range)[];
  /** Where the block ends; 0 when there is none. */
  end: number;
};

const YAML_KEY = /^("[^"]+"|'[^']+'|[^\s"'#[{][^:]{0,99}):(?:[ \t]+|$|(?=true\b))/;
const TOML_KEY = /^("[^"]+"|[\w.-]{1,100})[ \t]*=[ \t]*/;
const QUOTED = /^("(?:[^"\\]|\\.)*"|'(?:[^']|'')*')(?:\s+#.*)?$/s;
const FLOW_ITEM = /(?:"(?:[^"\\]|\\.)*"|(?<![^\s,])'[^']*'|\[\[[^[\]]*\]\]|[^,])+/g;
/** By a value's first and last character: a block of text, or a list or quotation that is still open. */
const UNFINISHED = /^(?:[|>].?|\[[^\]]?|"[^"]?|'[^']?)$/;
const DEEPEST_KEY = 8;

type Entry = { name: string; start: number; indent: number; value: string; items: string[] };

export function readFrontMatter(text: string): FrontMatter {
  const none: FrontMatter = { entries: [], end: 0 };
  const fenced = fencedBlock(text);
  if (!fenced) return none;
  const { from, to, end, isToml } = fenced;
  const block = text.slice(from, to);
  const entries = readEntries(asLines(block), from, isToml ? TOML_KEY : YAML_KEY);
  // Prose between two rules is not front matter.
  if (entries.length === 0 && block.trim() !== "") return none;
  // The lines of a mapping in braces are rewritten, and may be longer than it.
  const startOf = (at: number): number => Math.min(entries[at]?.start ?? Infinity, to);
  const fields = entries.flatMap(({ name, value, items }, at) => {
    const values = [...readValue(value), ...items.flatMap(readValue)].filter((each) => each !== "");
    return values.length > 0
      ? { name, values, start: startOf(at), end: skipSpaceBack(text, startOf(at), startOf(at + 1)) }
      : [];
  });
  return { entries: fields, end };
}

/** Front matter written as one mapping in braces is given a line for each key. */
function asLines(block: string): string[] {
  if (!block.trimStart().startsWith("{")) return block.split("\n");
  try {
    return Object.entries(Object(Bun.YAML.parse(block))).map(([key, value]) => `${key}: ${JSON.stringify(value)}`);
  } catch {
    return block.split("\n");
  }
}

function readEntries(lines: string[], from: number, keyPattern: RegExp): Entry[] {
  const entries: Entry[] = [];
  const parents: Entry[] = [];
  let next = from;
  for (const line of lines) {
    const start = next;
    next += line.length + 1;
    const content = line.trim();
    const indent = line.length - line.trimStart().length;
    const last = entries.at(-1);
    const continues = last !== undefined && last.value !== "" && indent > last.indent;
    if (content === "" || (content.startsWith("#") && !continues)) continue;
    const isItem = /^-(\s|$)/.test(content);
    const key = isItem ? null : keyPattern.exec(content);
    // A key that is indented by mistake is still a key, unless the value above is plainly unfinished.
    if (
      continues &&
      (!key || UNFINISHED.test(last.value.length > 1 ? last.value[0]! + last.value.at(-1) : last.value))
    ) {
      last.value += ` ${content}`;
    } else if (isItem) last?.items.push(content.slice(1).trim());
    else if (key) {
      while (parents.length > 0 && (parents.at(-1)!.indent >= indent || parents.length >= DEEPEST_KEY)) parents.pop();
      const name = [parents.at(-1)?.name ?? [], unquote(key[1]!.trim())].flat().join(".");
      const entry: Entry = { name, start, indent, value: content.slice(key[0].length), items: [] };
      entries.push(entry);
      if (entry.value === "") parents.push(entry);
    } else if (last && indent > last.indent) last.value += content;
  }
  return entries;
}

function readValue(written: string): string[] {
  if (/^[|>][+-]?\d?( |$)/.test(written)) return [written.replace(/^\S+ ?/, "")];
  if (QUOTED.test(written)) return [unquote(written)];
  // After a tag, ` #word` is another tag; elsewhere it is a comment only when it stands apart, unlike `Issue #12`.
  const value = written.replace(/(?:^|\s)#(?:\s.*)?$/, "").trim();
  if (value === "null" || value === "~") return [];
  const isList = value.startsWith("[") && value.endsWith("]") && !/^\[\[[^[]/.test(value);
  if (!isList) return [value];
  return (value.slice(1, -1).match(FLOW_ITEM) ?? []).map((item) => unquote(item.trim()));
}

function unquote(value: string): string {
  const quoted = QUOTED.exec(value)?.[1];
  if (!quoted) return value;
  if (quoted.startsWith("'")) return quoted.slice(1, -1).replaceAll("''", "'");
  try {
    return String(JSON.parse(quoted)).toWellFormed();
  } catch {
    return quoted.slice(1, -1);
  }
}
