/**
 * The ways in which people mark a note private. A mark that is missed sends the note out, so this is more lenient than
 * the parsers of each format: it also takes front matter that is misplaced or broken, and a tag wherever it stands.
 */

import { readFrontMatter } from "../document/front-matter.ts";
import type { Extracted } from "../formats/extracted.ts";
import { AGENT_LOG, extensionOf, formatName, formatOf, isSourceCode } from "../formats/formats.ts";

/**
 * `tags` may repeat those that the parser found. `marks` only look like tags: they are not listed, but count for privacy.
 * Which of either are private is a matter of the settings.
 */
export type Marks = { private: boolean; tags: string[]; marks?: string[] };

const YES = /^["'*[\s]*(?:true|yes|y|on|1|t)\b/i;
const CODE_FENCE = /^[ \t>]{0,40}(?:[-*+] )?(`{3,}(?=[^`\n]*$)|~{3,}(?=[^~\n]*$))(.*)$/gm;
/** A backtick after a letter is somebody's apostrophe. */
const INLINE_CODE = /(?<![A-Za-z\d`])(`{1,3})[^`\n]{1,500}\1/g;
/** Logseq's and Dataview's fields: on a line or a bullet of their own, or in brackets. */
const INLINE_FIELD = /(?:^[ \t>*+-]{0,40}|[[(])[*_]{0,2}(private|tags?)[*_]{0,2} ?::([^\n]{0,500})/gim;
/** What may open a line before a field's name: a bullet, a quote, emphasis, a cell, or a comment in any markup. */
const LEAD = "^[ >*+_=|:#%/;.<![(-]{0,40}";
const PRIVATE_LINE = new RegExp(
  String.raw`${LEAD}private[*_ ]{0,4}(?:::?|[=|])[*_"' ]{0,9}(?:true|yes|y|on|1|t)[*_"'=|%/;,.>\]) -]{0,40}(?:(?:#|//|\().*)?$`,
  "im",
);
/** Its values follow on the line, or in a list under it. */
const LABEL_LINE = new RegExp(
  String.raw`${LEAD}(tags?|filetags|labels?|keywords|categor(?:y|ies)|sensitivity|visibility|privacy)[*_ ]{0,4}(?:::?|=) *(?:(\S.{0,500})|((?:\n *[-*] .{1,200}){1,50}))`,
  "gim",
);
const JSON_LABELS = /"(?:tags|labels)"\s*:\s*\[([^\]]{1,2000})\]/gi;
/** A `#` that leads to a place in a page: in an address, a Markdown link or an `href`. */
const FRAGMENT = /(?::\/\/|\.[a-z]{2,10}\/|\]\(|href=["']?)(?:[\w./~%?=&+:@!-]{0,500})#/g;
const TAG_NAME = String.raw`[\p{L}_][\p{L}\p{N}\p{M}_/-]{0,200}`;
// The patterns of tags look back only after their `#`, since a pattern that opens by looking back is tried at every character.
const HASHTAG = new RegExp(String.raw`#(?<!\S#)(?:\[\[([^\]\n]{1,200})\]\]|(${TAG_NAME}))`, "gu");
const LOOSE_NAME = String.raw`(?:\[\[[^\]\n]{1,200}\]\]|[*=]{0,3}${TAG_NAME})`;
/** One tag, or several with nothing between them. After a Latin letter, as in `C#` or `page#top`, there is none. */
const LOOSE_HASHTAGS = new RegExp(String.raw`#(?<![A-Za-z\d&]#)${LOOSE_NAME}(?:#${LOOSE_NAME}){0,29}`, "gu");
const LINE_OF_TAGS = /^(?: {0,8}#\p{L}[^\s#]{0,200}){1,30} {0,8}$/gmu;
/** In code `#private` may be a field of a class, so only a comment or a line that has nothing else counts. */
const COMMENT_OF_TAGS = /^[ #/*;-]{0,40}(?: ?#\p{L}[\p{L}\p{N}_/-]{0,200},?){1,30}[ */]{0,9}$/gmu;
const COMMENT = /^ {0,40}(?:#+ |\/[/*]|\*|--|;).*/gm;
/** What programmers call the members of a JavaScript class: `this.#private`, "#private fields". */
const CLASS_MEMBER =
  /(?<=\bthis\??\.)#|#(?=[a-z]+[*_"]{0,2} (?:(?:class|instance|static) (?:field|method|member|propert)|(?:fields|syntax|accessors?|getters?|setters?)\b))/g;
/** These are everyday words too, as in "#private property dispute", so their line must show that it is about code. */
const MAYBE_MEMBER = /#(?=[a-z]+[*_"]{0,2} (?:field|methods?|members?|propert(?:y|ies))\b)/g;
const ABOUT_CODE = /\b(?:(?:Java|Type|ECMA)Script|JS|TS|subclass\w*|constructor)\b|\bthis\??\.#|`/i;
/** Scripts that put no space between a tag and the next word. */
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{sc=Thai}]/u;
/** A fence with a key under it. A word processor turns three dashes into one long one. */
const FENCE = /^ {0,8}(?:-{3,}|[—–]-?|(\+{3})) *\n(?=\s{0,40}(?:#[^\n]*\n\s{0,40}){0,9}["']?[\w -]{1,100}["']? ?[:=])/m;
const CLOSING = /^ {0,8}(?:-{3,}|[—–]-?|\+{3}|\.{3}) *$/m;
/** Front matter is looked for this far down: after a comment, a title or a template's first lines. */
const HEAD = 2000;
const LONGEST_BLOCK = 64 * 1024;

/** Without what is invisible, and with plain spaces, quotes and signs in place of their look-alikes. */
function asSeen(text: string): string {
  if (!text.includes("\t") && Buffer.byteLength(text) === text.length) return text;
  return text.replace(/[\t\u00a0\u00ad\u2000-\u201e\u202f\u2060\u3000\ufeff\uff01-\uff5e]/g, (each) => {
    if (/[\u00ad\u200b-\u200f\u2060\ufeff]/.test(each)) return "";
    if (/\s/.test(each)) return " ";
    return each >= "\uff01" ? each.normalize("NFKC") : "“”„‘’".includes(each) ? '"' : each;
  });
}

/** Where a fence is left open, nobody can tell which one it is, so none hides anything. */
function withoutFencedCode(text: string): string {
  const parts: string[] = [];
  let [from, opening] = [0, ""];
  for (const { 0: line, 1: fence, 2: language, index } of text.matchAll(CODE_FENCE)) {
    if (!opening) {
      parts.push(text.slice(from, index));
      opening = fence!;
    } else if (fence!.startsWith(opening)) {
      if (language!.trim()) return text;
      [from, opening] = [index + line.length, ""];
    }
  }
  return opening ? text : [...parts, text.slice(from)].join("");
}

function withoutCode(text: string): string {
  return /`|~~~/.test(text) ? withoutFencedCode(text).replace(INLINE_CODE, " ") : text;
}

function tagsIn(value: string): string[] {
  return value.match(/[^\s,#[\]()"']+/g) ?? [];
}

/** The fields of the first block that is meant as front matter. One that is not closed ends at a heading. */
function looseFields(prose: string): [string, string[]][] {
  const head = prose.slice(0, LONGEST_BLOCK);
  if (!/---|[—–]|\+\+\+/.test(head) || !/private|tag/i.test(head)) return [];
  const start = head.replace(/^(?:\s*(?:<!--.*?-->|%%.*?%%))+/s, "");
  const fence = FENCE.exec(start);
  if (!fence || fence.index > HEAD) return [];
  const rest = start.slice(fence.index + fence[0].length);
  const block = rest.slice(0, (CLOSING.exec(rest) ?? /\n\n#{1,6} /.exec(rest))?.index);
  const line = fence[1] ?? "---";
  const spaced = block.replace(/^( *(?:private|tags?)) ?:(?![ :\n])/gim, "$1: ");
  return readFrontMatter(`${line}\n${spaced}\n${line}\n`).entries.map(({ name, values }) => [name, values]);
}

function looseHashtags(prose: string): string[] {
  if (!/#[^\s#]/.test(prose)) return [];
  return (prose.replace(FRAGMENT, " ").match(LOOSE_HASHTAGS) ?? []).flatMap((run) => run.split("#"));
}

/** Spaces part tags only where nothing else does, and never keywords: "private equity" is not `private`. */
function labelsIn(prose: string): string[] {
  if (prose.search(LABEL_LINE) < 0) return [];
  return [...prose.matchAll(LABEL_LINE)].flatMap(([, name, line, list]) => {
    const values = (line ?? list!).split(/[,;:|、\n]/);
    return values.length === 1 && /^tags?$/i.test(name!) ? tagsIn(values[0]!) : values;
  });
}

/** Each way to read these tags: without the markup around them, and from each level on, as in `status/private`. */
function readingsOf(tags: string[]): string[] {
  const readings = [...new Set(tags)].flatMap((written) => {
    const tag = written.slice(0, 200).replace(/^[^\p{L}\p{N}]+|--.*|[^\p{L}\p{N}\p{M}]+$/gu, "");
    const levels = tag.split("/").map((_, at, all) => all.slice(at).join("/"));
    return [...levels, ...levels.map((level) => level.split(UNSPACED)[0]!)];
  });
  return [...new Set(readings)].filter(Boolean);
}

/** The marks that count in every kind of prose. `tags` are those that are listed too. */
function proseMarks(prose: string, tags: string[]): Marks {
  const written = tags.concat(looseHashtags(prose), labelsIn(prose));
  return { private: PRIVATE_LINE.test(prose), tags, marks: written.length > 0 ? readingsOf(written) : [] };
}

/** For a note written as plain text or in a light markup. In Markdown the parser decides which plain `#words` are tags. */
export function noteMarks(text: string, isMarkdown = false): Marks {
  const prose = withoutCode(asSeen(text));
  const fields = looseFields(prose);
  if (prose.includes("::")) for (const [, name, value] of prose.matchAll(INLINE_FIELD)) fields.push([name!, [value!]]);
  if (fields.length === 0 && !/#[^\s#]/.test(prose)) return proseMarks(prose, []);
  const values = (key: RegExp): string[] => fields.flatMap(([name, all]) => (key.test(name) ? all : []));
  const hashtags = [...prose.matchAll(HASHTAG)].flatMap(
    ([, bracketed, bare]) => bracketed ?? (isMarkdown ? [] : bare!),
  );
  const marks = proseMarks(prose, [...values(/^tags?$/i).flatMap(tagsIn), ...hashtags]);
  return { ...marks, private: marks.private || values(/^private$/i).some((value) => YES.test(value)) };
}

/** The same Markdown with `private: true` in its front matter. */
export function withPrivateMark(text: string): string {
  const { end } = readFrontMatter(text);
  if (end === 0) return `---\nprivate: true\n---\n${text}`;
  const matter = text.slice(0, end).replace(/^private\s*[:=].*\n/im, "");
  const marked = matter.replace(
    /^\s*(---|\+\+\+).*\n/,
    (line, fence) => `${line}private${fence === "---" ? ":" : " ="} true\n`,
  );
  return marked + text.slice(end);
}

function codeMarks(code: string): Marks {
  const marks = readingsOf((code.match(COMMENT_OF_TAGS) ?? []).flatMap(looseHashtags));
  return { private: (code.match(COMMENT) ?? []).some((line) => PRIVATE_LINE.test(line)), tags: [], marks };
}

function withoutMembers(line: string): string {
  if (!line.includes("#")) return line;
  return (ABOUT_CODE.test(line) ? line.replace(MAYBE_MEMBER, "") : line).replace(CLASS_MEMBER, "");
}

/** JSON is how most apps export chats and notes, so its strings are prose. */
function jsonMarks(json: string): Marks {
  const labels = [...json.matchAll(JSON_LABELS)].flatMap(([, list]) => list!.replace(/"\w+"\s*:/g, "").split('"'));
  const prose = json.replace(/\\(.)/g, (_, letter) => (/[nrt]/.test(letter) ? "\n" : letter));
  const marks = proseMarks(withoutCode(prose), []);
  return { ...marks, marks: [...marks.marks!, ...readingsOf(labels)] };
}

/** The marks that a text has in the ways that no parser knows. */
export function marksOf(path: string, text: string, extension = extensionOf(path)): Marks {
  const name = formatName(extension) ?? extension;
  if (/^(?:|md|txt|org|rst|adoc)$/.test(name)) return noteMarks(text, name === "md");
  const seen = asSeen(text);
  if (isSourceCode(extension)) return codeMarks(seen);
  if (name === AGENT_LOG) return jsonMarks(seen.split("\n").map(withoutMembers).join("\n"));
  if (/^(?:json|jsonl|ndjson)$/.test(name)) return jsonMarks(seen);
  const format = formatOf(extension);
  // In a Word file or a page `#` has many uses, so only a line of nothing but tags is listed.
  const tags = format?.isolated && !format.onRequest ? (text.match(LINE_OF_TAGS) ?? []).flatMap(tagsIn) : [];
  // In a mailbox, the fences of two messages could hide all that lies between them.
  return proseMarks(format?.isStreamed ? seen : withoutCode(seen), tags);
}

/** All of a document's marks: those that its parser found, and those in its text and beside it. */
export function documentMarks(path: string, extracted: Extracted, extension?: string): Marks {
  const { text, tags = [], marks = [], asides = [] } = extracted;
  const [own, beside] = [marksOf(path, text, extension), proseMarks(asSeen(asides.join("\n\n")), [...tags, ...marks])];
  return {
    private: extracted.private === true || own.private || beside.private,
    tags: [...new Set([...tags, ...own.tags])],
    marks: [...new Set([...own.marks!, ...beside.marks!])],
  };
}
