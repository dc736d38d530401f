/** Reads the configuration file, and tells its statements apart, which Bun's parser does not: it gives no line numbers. */

import { readFileSync, statSync } from "node:fs";
import { BrainError, errorCode, errorMessage } from "../errors.ts";
import { isTable } from "../platform/json.ts";

export type Table = Record<string, unknown>;

/** A header, a key with its value, a comment or a blank line. `start` and `end` count lines from 0; `end` is exclusive. */
export type Statement = { start: number; end: number; text: string; broken: boolean };

const MAX_BYTES = 256 * 1024;
/** Bounds the search for the end of a value that is never closed. */
const MAX_VALUE_LINES = 1000;

export function valueAt(table: unknown, path: string[]): unknown {
  return path.reduce((inner, name) => (isTable(inner) && Object.hasOwn(inner, name) ? inner[name] : undefined), table);
}

/** The text, whichever encoding an editor saved it in. */
export function readConfigText(path: string): string {
  let bytes: Buffer;
  try {
    if (statSync(path).size > MAX_BYTES) throw new Error(`it is larger than ${MAX_BYTES / 1024} KB`);
    bytes = readFileSync(path);
  } catch (cause) {
    const reason = { ENOENT: "there is no such file", EISDIR: "it is a folder" }[errorCode(cause) ?? ""];
    const message = `The configuration file ${path} cannot be read: ${reason ?? errorMessage(cause)}.`;
    throw new BrainError("bad-config", { message, fix: "check its path and its permissions", cause });
  }
  if (bytes.length % 2 === 0 && (bytes[0] === 0xfe || bytes[0] === 0)) bytes.swap16();
  let text = bytes.toString(bytes[0] === 0xff || bytes[1] === 0 ? "utf16le" : "utf8");
  if (text.includes("\ufffd") && !bytes.includes("\ufffd")) text = new TextDecoder("windows-1252").decode(bytes);
  return text
    .replace(/^\ufeff+/, "")
    .replace(/\r+\n/g, "\r\n")
    .replace(/\r(?!\n)/g, "\n");
}

export function tryParse(text: string): Table | undefined {
  try {
    return Bun.TOML.parse(text) as Table;
  } catch {
    return undefined;
  }
}

export function parseToml(text: string, path: string): Table {
  try {
    return Bun.TOML.parse(text) as Table;
  } catch (error) {
    const lines = text.split(/\r?\n/);
    const at = faultyLine(lines);
    const message = `Line ${at + 1} of ${path} is not valid TOML: ${explain(lines[at] ?? "", error)}.`;
    throw new BrainError("bad-config", { message, fix: "brain config edit" });
  }
}

/** A statement is the fewest lines that parse alone. The list ends at the first that never does. */
export function statements(lines: string[]): Statement[] {
  const found: Statement[] = [];
  for (let start = 0; start < lines.length; ) {
    let [end, text] = [start + 1, lines[start]!];
    const last = /"""|'''|=\s*[[{]/.test(text) ? Math.min(lines.length, start + MAX_VALUE_LINES) : end;
    while (end < last && !tryParse(text)) text += `\n${lines[end++]}`;
    const broken = !tryParse(text);
    found.push({ start, end, text, broken });
    start = broken ? lines.length : end;
  }
  return found;
}

/** The first statement that is wrong alone, or that repeats an earlier one's key. */
function faultyLine(lines: string[]): number {
  const all = statements(lines);
  let [low, high] = [0, all.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (tryParse(lines.slice(0, all[middle]!.end).join("\n"))) low = middle + 1;
    else high = middle;
  }
  return all[low]?.start ?? 0;
}

/** Never quotes the line's value, which may be a key. */
function explain(line: string, error: unknown): string {
  const said = errorMessage(error).replace(/^TOML Parse error: /, "");
  if (/=\s*[[{]?\s*[“”„‘’]/.test(line)) return "it has curly quotes, where straight ones belong";
  if (/[\u00a0\u200b\u202f]/.test(line)) return "it contains a no-break or invisible space";
  if (/escape/i.test(said)) return "a text with backslashes goes in 'single quotes'";
  if (/^Strings must be quoted/.test(said)) return 'text goes in "quotes", and true and false in lower case';
  if (/=\s*\d+,\d/.test(line)) return "a number is written with a point and no commas, as in 0.5";
  return said.charAt(0).toLowerCase() + said.slice(1, 120);
}
