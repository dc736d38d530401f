/**
 * The syntax that calendars and cards share. ical.js parses each line, but is never given a whole file: it refuses all of
 * one for a single bad line, and knows neither vCard 2.1 nor a fold inside a character.
 */

import ICAL from "ical.js";
import iconv from "iconv-lite";
import { cleanText, decodeText } from "../decode.ts";
import { type Limits, pastLimit } from "../unreadable.ts";

export type Property = {
  /** In lower case, like the names of its parameters. Apple ties a label to a value by their `group` parameter. */
  name: string;
  parameters: Record<string, string | undefined>;
  /** With its backslashes still in it. */
  value: string;
};

export type Component = {
  name: string;
  properties: Property[];
  children: Component[];
  /** What was wrong with it, such as "a damaged line". */
  faults: string[];
};

/** With no types declared, ical.js leaves each value as it is written. */
const DESIGN = { value: {}, property: {}, param: { type: { multiValue: "," } }, propertyGroups: true };
const PROPERTY = /^([\w.-]{1,80})((?:;(?:"[^"]*"|[^";:])*)*):/;
const LONGEST_HEAD = 20_000;
const QUOTED_PRINTABLE = /^[^:]{0,200}QUOTED-PRINTABLE/i;
const BINARY = /;(?:ENCODING=)?(?:B|BASE64)(?:;|$)/i;
/** They never lie inside one of their own kind, so a second one shows that the first was left open. */
const ENTRY = /^(?:vcalendar|vcard|vevent|vtodo|vjournal)$/;

export async function parseComponents(bytes: Uint8Array, limits: Limits, declared?: string): Promise<Component[]> {
  const root: Component = { name: "", properties: [], children: [], faults: [] };
  const open = [root];
  const closeFrom = (depth: number): void => {
    for (const { faults } of open.splice(depth)) faults.push("is cut off");
  };
  for (const line of await unfoldedLines(bytes, declared)) {
    const [, edge, written] = /^\s*(BEGIN|END):([\w-]+)\s*$/i.exec(line) ?? [];
    const name = written?.toLowerCase() ?? "";
    const depth = name ? open.findLastIndex((each) => each.name === name) : -1;
    if (!edge) addLine(open.at(-1)!, line);
    else if (/^end$/i.test(edge)) {
      if (depth > 0) closeFrom(depth + 1);
      if (depth > 0) open.pop();
    } else {
      // vCard 2.1 has the card of an assistant inside another.
      if (depth > 0 && ENTRY.test(name) && open.at(-1)!.properties.at(-1)?.name !== "agent") closeFrom(depth);
      if (open.length > limits["limits.nesting"]) throw pastLimit("is nested deeper", "limits.nesting", limits);
      const component = { name, properties: [], children: [], faults: [] };
      open.at(-1)!.children.push(component);
      open.push(component);
    }
  }
  closeFrom(1);
  return root.children;
}

/** Lines are folded after a number of bytes, so they are joined before they are decoded. */
async function unfoldedLines(bytes: Uint8Array, declared: string | undefined): Promise<string[]> {
  const isWide = bytes.subarray(0, 64).includes(0);
  const raw = isWide ? await decodeText(bytes) : Buffer.from(bytes).toString("latin1");
  const lines: string[] = [];
  let [isQuoted, isSoft] = [false, false];
  for (const line of raw.split(/\r*\n|\r/)) {
    const isFolded = /^[ \t]/.test(line) && lines.length > 0;
    const goesOn = isSoft && !/^END:V/i.test(line);
    if (!goesOn && !isFolded) isQuoted = QUOTED_PRINTABLE.test(line);
    isSoft = isQuoted && line.endsWith("=");
    const own = isSoft ? line.slice(0, -1) : line;
    if (goesOn || isFolded) lines[lines.length - 1] += goesOn ? own : own.slice(1);
    else if (own) lines.push(own);
  }
  if (isWide) return lines;
  const charset = declared ?? /;CHARSET=([\w-]+)/i.exec(raw)?.[1];
  return (await decodeText(Buffer.from(lines.join("\n"), "latin1"), charset)).split("\n");
}

function addLine({ properties, faults }: Component, line: string): void {
  const [head, name = "", parameters = ""] = PROPERTY.exec(line.slice(0, LONGEST_HEAD)) ?? [];
  const last = properties.at(-1);
  // Some programs break a description's lines without folding them. A name that is not in capitals is then a word of it.
  if (!head || (/^(?:description|note)$/.test(last?.name ?? "") && /^[A-Z]?[a-z]+:(?: |\/\/)/.test(line))) {
    const isProperty = /^[A-Z][A-Z.\d-]+;/.test(line);
    if (last && !isProperty && /^(?:description|note|summary|location|label|adr|x-.*)$/.test(last.name))
      last.value += `\\n${line}`;
    else if (!last?.parameters.binary && !/^(?:X-|\s*$)/.test(line)) faults.push("has a damaged line");
    return;
  }
  // vCard 2.1 gives a type without its name, as in `TEL;CELL`.
  const named = parameters.replace(/"[^"]*"|;(?=;|$)|;(?=[^=;"]+(?:;|$))/g, (found, at) =>
    found !== ";" ? found : /^[^;]/.test(parameters.slice(at + 1)) ? ";TYPE=" : "",
  );
  try {
    const [own, given] = ICAL.parse.property(`${name}${named}:`, DESIGN as never) as [string, object];
    const all = Object.fromEntries(Object.entries(given).map(([key, value]) => [key, [value].flat(2).join(",")]));
    const value = line.slice(head.length);
    if (BINARY.test(parameters) || value.startsWith("data:"))
      properties.push({ name: own, parameters: { ...all, binary: "yes" }, value: "" });
    else
      properties.push({
        name: own,
        parameters: all,
        value: QUOTED_PRINTABLE.test(line) ? unquoted(value, all.charset) : value,
      });
  } catch {
    faults.push("has a damaged line");
  }
}

function unquoted(value: string, charset = "utf-8"): string {
  const pieces = value.split(/=([\da-f]{2})/i);
  const encoding = iconv.encodingExists(charset) ? charset : "utf-8";
  const bytes = Buffer.concat(
    pieces.map((each, at) => (at % 2 ? Buffer.from(each, "hex") : iconv.encode(each, encoding))),
  );
  const text = iconv.decode(bytes, encoding);
  // Outlook names no character set when it is that of Windows.
  return cleanText(text.includes("\ufffd") && encoding === "utf-8" ? iconv.decode(bytes, "windows-1252") : text);
}

export function unescaped(value: string): string {
  return value.replace(/\\([nN\\,;:"])/g, (_, sign) => (/n/i.test(sign) ? "\n" : sign)).trim();
}

/** The parts of a name or an address, or the members of a list. */
export function partsOf(value: string, separator: ";" | ","): string[] {
  const parts = [""];
  for (const [piece] of value.matchAll(/\\[\s\S]?|[;,]|[^\\;,]+/g))
    if (piece === separator) parts.push("");
    else parts[parts.length - 1] += piece;
  return parts.map(unescaped);
}

export function all({ properties }: Component, name: string): Property[] {
  return properties.filter((property) => property.name === name);
}

export function first({ properties }: Component, name: string): Property | undefined {
  return properties.find((property) => property.name === name);
}

export function textOf(component: Component, name: string): string {
  return unescaped(first(component, name)?.value ?? "");
}

export function categoriesOf(component: Component): string[] {
  return [...new Set(all(component, "categories").flatMap(({ value }) => partsOf(value, ",")))].filter(Boolean);
}

/** The standard has any class that a program does not know count as private. */
export function isPrivate(component: Component): boolean {
  return all(component, "class").some(({ value }) => !/^\s*(?:public)?\s*$/i.test(value));
}
