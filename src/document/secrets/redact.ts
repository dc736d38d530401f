/** A text with placeholders for its secrets. */
import { firstWhere, type Range } from "../ranges.ts";
import { findSecrets } from "./find.ts";

const WORD = "REDACTED";
/** Letters only, so that no figure is seen in it. */
export const PLACEHOLDER = /REDACTED_[a-z]{6}/g;
const KEY_LINE = /(?<!\\)[\w+/=]{16,}/g;

export type Redaction = {
  /** It has the same lines. */
  text: string;
  /** By placeholder. */
  values: Map<string, string>;
  /** Where an offset has gone. One inside a secret goes to its placeholder's end. */
  offsetOf(at: number): number;
  /** For what was taken from the same note, such as its title or a task. */
  hide(part: string): string;
};

function placeholderFor(place: string): string {
  const letters = Bun.SHA256.hash(place) as Uint8Array;
  return `${WORD}_${String.fromCharCode(...letters.slice(0, 6).map((byte) => 97 + (byte % 26)))}`;
}

/** A placeholder comes from the note's `name` and the words before it, so it outlasts edits and tells nothing of the value. */
export function redact(written: string, name: string): Redaction {
  const secrets = findSecrets(written);
  const [values, ends, seen] = [new Map<string, string>(), [] as number[], new Map<string, number>()];
  let [text, from] = ["", 0];
  for (const { start, end } of secrets) {
    const [between, value] = [written.slice(from, start), written.slice(start, end)];
    const lead = between.slice(-60).trimEnd().split("\n").at(-1)!;
    seen.set(lead, (seen.get(lead) ?? 0) + 1);
    const placeholder = placeholderFor(`${name}\0${lead}\0${seen.get(lead)}`);
    values.set(placeholder, value);
    text += between + placeholder + value.replace(/[^\n]+/g, "");
    ends.push(text.length);
    from = end;
  }
  const hideOwn = hider(new Map([...values].filter(([, value]) => value.length > 5)));
  return {
    text: text + written.slice(from),
    values,
    offsetOf(at) {
      const last = firstWhere(secrets, ({ start }) => start >= at) - 1;
      return last < 0 ? at : ends[last]! + Math.max(0, at - secrets[last]!.end);
    },
    hide: (part) => conceal(hideOwn(part)),
  };
}

/** Finds values, and each line of a long key. A short one must be a word of its own, and Markdown's escapes hide none. */
export function patternOf(values: string[]): RegExp {
  const lines = values.flatMap((value) => (/\n|\\n/.test(value) && value.match(KEY_LINE)) || []);
  const sources = [...new Set([...values, ...lines])]
    .sort((a, b) => b.length - a.length)
    .map((value) =>
      value.length < 8 && /^\w+$/.test(value)
        ? `\\b${value}\\b`
        : Array.from(value, (each) => (/[a-z\d]/i.test(each) ? each : `\\\\?${RegExp.escape(each)}`)).join(""),
    );
  return new RegExp(sources.join("|"), "g");
}

/** Replaces values by their placeholders, and `others` by the bare word. */
export function hider(values: Map<string, string>, others: string[] = []): (text: string) => string {
  let pattern: RegExp | undefined;
  const placeholders = new Map(Array.from(values, ([placeholder, value]) => [value, placeholder]));
  return (text) => {
    if (values.size + others.length === 0) return text;
    pattern ??= patternOf([...placeholders.keys(), ...others]);
    return text.replace(
      pattern,
      (value) => placeholders.get(value) ?? placeholders.get(value.replaceAll("\\", "")) ?? WORD,
    );
  };
}

/** For a text that belongs to no note, such as a question. Its secrets cannot be restored. */
export function conceal(text: string): string {
  const secrets = findSecrets(text);
  if (secrets.length === 0) return text;
  const leads = secrets.map(({ start }, at) => text.slice(secrets[at - 1]?.end ?? 0, start));
  return [...leads, text.slice(secrets.at(-1)?.end ?? 0)].join(WORD);
}

/** `part` was made from this range of the text, in some way that keeps its words. A range may cut a secret. */
export function concealPart(part: string, text: string, range: Range): string {
  const secrets = findSecrets(text);
  if (secrets.length === 0) return part;
  const own = secrets.slice(
    firstWhere(secrets, ({ end }) => end > range.start),
    firstWhere(secrets, ({ start }) => start >= range.end),
  );
  return own
    .map(({ start, end }) => text.slice(Math.max(start, range.start), Math.min(end, range.end)))
    .sort((a, b) => b.length - a.length)
    .reduce((rest, value) => rest.replaceAll(value, WORD), part);
}

/** A placeholder's letters would only be noise to a model that cannot hand them back. */
export function withoutPlaceholders(text: string): string {
  return text.replace(PLACEHOLDER, WORD);
}

/** Indexing asks for a note's title and headings once for each passage. */
let named: { text: string; hide(name: string): string; known: Map<string, string> } | undefined;

function nameHider(text: string): (name: string) => string {
  if (findSecrets(text).length === 0) return conceal;
  const { hide } = redact(text, "");
  return (name) => withoutPlaceholders(hide(name));
}

/** For a title, heading or field of this text. */
export function concealName(name: string, text: string): string {
  if (named?.text !== text) named = { text, hide: nameHider(text), known: new Map() };
  return named.known.getOrInsertComputed(name, named.hide);
}

/** A field's value is judged with its name, since as parsed it may differ from the text. */
export function concealField(name: string, value: string, hide: (part: string) => string): string {
  const hidden = hide(value);
  return findSecrets(`${name}: ${hidden}`).length > 0 ? WORD : hidden;
}
