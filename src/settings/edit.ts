/** Changes one value in TOML text and leaves every other line, comments included, as the user wrote it. */
import { isTable } from "../platform/json.ts";
import { type Statement, statements, type Table, tryParse, valueAt } from "./toml.ts";

/** `table` is the header in force; `path` is the whole key of a pair, or of a pair that is commented out. */
type Placed = Statement & { kind: "header" | "pair" | "example" | "other"; table: string[]; path: string[] };
type Change = { start: number; end: number; lines: string[] };

const KEY = /^\s*(?:(?:"(?:[^"\\]|\\.)*"|'[^']*'|[\w-]+)\s*\.\s*)*(?:"(?:[^"\\]|\\.)*"|'[^']*'|[\w-]+)\s*=[ \t]*/;

export function tomlKey(path: string[]): string {
  return path.map((name) => (/^[\w-]+$/.test(name) ? name : tomlValue(name))).join(".");
}

/** On one line. */
export function tomlValue(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(tomlValue).join(", ")}]`;
  if (!isTable(value)) return Bun.TOML.stringify({ v: value })!.slice("v = ".length).trimEnd();
  const pairs = Object.entries(value).map(([name, inner]) => `${tomlKey([name])} = ${tomlValue(inner)}`);
  return `{ ${pairs.join(", ")} }`;
}

/**
 * Sets a value, or removes it when `value` is undefined. TOML has several ways to write one table, so the natural
 * places are tried in turn until the text reads as it should; undefined when none does.
 */
export function withValue(text: string, path: string[], value: unknown): string | undefined {
  const before = tryParse(text);
  if (value === undefined && valueAt(before, path) === undefined) return text;
  const wanted = changed(before, path, value);
  const lines = text === "" ? [] : text.replace(/\r?\n$/, "").split(/\r?\n/);
  const lineEnd = text.includes("\r\n") ? "\r\n" : "\n";
  for (const { start, end, lines: added } of changes(place(statements(lines)), path, wanted)) {
    const result = lines.toSpliced(start, end - start, ...added.flatMap((line) => line.split("\n")));
    const written = result.map((line) => line + lineEnd).join("");
    const read = tryParse(written);
    if (read && Bun.deepEquals(pruned(read), pruned(wanted))) return written;
  }
  return undefined;
}

function changed(table: unknown, [name = "", ...rest]: string[], value: unknown): Table {
  const inner = rest.length > 0 ? changed(valueAt(table, [name]), rest, value) : value;
  const entries = Object.entries({ ...(isTable(table) ? table : {}), [name]: inner });
  return Object.fromEntries(entries.filter(([, each]) => each !== undefined));
}

/** Without empty tables, which mean nothing to the settings. */
function pruned(table: Table): Table {
  const entries = Object.entries(table).map(([name, value]) => [name, isTable(value) ? pruned(value) : value]);
  return Object.fromEntries(entries.filter(([, value]) => !isTable(value) || Object.keys(value).length > 0));
}

/** The one chain of names in a parsed header or key. */
function onlyPath(value: unknown): string[] {
  const [entry] = isTable(value) ? Object.entries(value) : [];
  return entry ? [entry[0], ...onlyPath(entry[1])] : [];
}

function place(all: Statement[]): Placed[] {
  let table: string[] = [];
  let underExample = false;
  return all.map((statement) => {
    const { text } = statement;
    if (/^\s*\[/.test(text)) {
      [table, underExample] = [onlyPath(tryParse(text)), false];
      return { ...statement, kind: "header", table, path: table };
    }
    underExample ||= /^\s*#\s*\[/.test(text);
    const bare = text.replace(/^\s*#/, "");
    const key = bare === text || (!underExample && tryParse(bare)) ? KEY.exec(bare)?.[0] : undefined;
    if (!key) return { ...statement, kind: "other", table, path: [] };
    const path = [...table, ...onlyPath(tryParse(`${key}0`))];
    return { ...statement, kind: bare === text ? "pair" : "example", table, path };
  });
}

function startsWith(path: string[], start: string[]): boolean {
  return start.every((name, at) => path[at] === name);
}

function* changes(all: Placed[], path: string[], wanted: Table): Generator<Change> {
  const holder = all.find((each) => each.kind === "pair" && startsWith(path, each.path));
  if (holder) {
    const value = valueAt(wanted, holder.path);
    const comment = trailingComment(holder.text);
    const line = value === undefined ? comment.trim() : KEY.exec(holder.text)![0] + tomlValue(value) + comment;
    yield { start: holder.start, end: holder.end, lines: line ? [line] : [] };
  }
  if (valueAt(wanted, path) === undefined) return;
  const parent = path.slice(0, -1);
  const pair = (table: string[]): string =>
    `${tomlKey(path.slice(table.length))} = ${tomlValue(valueAt(wanted, path))}`;
  const examples = all.filter((each) => each.kind === "example" && each.path.join("\n") === path.join("\n"));
  const siblings = all.filter(
    (each) => each.kind !== "example" && each.kind !== "other" && startsWith(each.path, parent),
  );
  for (const { end, table } of [...examples, ...siblings.reverse()]) {
    if (startsWith(parent, table)) yield { start: end, end, lines: [pair(table)] };
  }
  const last = all.at(-1)?.end ?? 0;
  const gap = last > 0 ? [""] : [];
  if (parent.length > 0) yield { start: last, end: last, lines: [...gap, `[${tomlKey(parent)}]`, pair(parent)] };
  yield { start: 0, end: 0, lines: [pair([]), ...gap] };
}

/** With the space before it. A `#` inside a string leaves text before it that does not parse. */
function trailingComment(text: string): string {
  const from = text.lastIndexOf("\n") + 1;
  const marks = [...text.slice(from).matchAll(/[ \t]*#/g)].map(({ index }) => from + index);
  const start = marks.find((at) => tryParse(text.slice(0, at)));
  return start === undefined ? "" : text.slice(start);
}
