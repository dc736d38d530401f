/** Text with the marks that change its meaning, and how they are spelt: `~~struck~~`, `10^6`, `[^1]`, `[x]`. */

export type Marks = { struck?: boolean; shift?: "super" | "sub" };
export type Span = Marks & { text: string };

/** Raised for looks alone: ordinals, trade marks, daggers, and what has brackets already. */
const RAISED_AS_IS = /^(?:st|nd|rd|th|er|re|ère|e|ème|nde?|[ºª°®©™*†‡§¶,]+|\[.*\])$/;
const NOTE_NUMBERS = /^\d{1,3}(?:[,–-] ?\d{1,3})*$/;
/** No power follows a word, punctuation or a sum of money. */
const BEFORE_NOTE = /(?:\p{L}{4}|[.,;:!?"”’%\s]|\p{Sc} ?[\d.,]+|\d[.,]\d{3}|\b(?:19|20)\d\d|^)$/u;
const LOOK_BACK = 24;

export function collapse(text: string): string {
  return text
    .replaceAll("\u00ad", "")
    .replace(/[\s\0]+/g, " ")
    .trim();
}

export function tick(isTicked: boolean): string {
  return isTicked ? "[x] " : "[ ] ";
}

export function markedText(spans: Span[]): string {
  const runs = joined(spans, (a, b) => !a.struck === !b.struck && a.shift === b.shift);
  let before = "";
  const levelled = runs.map((run, at): Span => {
    const text = run.shift ? shifted(run, before, runs[at + 1]?.text ?? "") : run.text;
    before = (before + text.slice(-LOOK_BACK)).slice(-LOOK_BACK);
    return { text, struck: run.struck };
  });
  return joined(levelled, (a, b) => !a.struck === !b.struck)
    .map(({ text, struck }, at, all) => {
      if (!struck) return text;
      // A correction is often typed right beside what it replaces.
      const lead = /\d$/.test(all[at - 1]?.text.slice(-1) ?? "") && /^\S/.test(text) ? " " : "";
      const trail = /^[\p{N}\p{Lu}\p{Sc}]/u.test(all[at + 1]?.text ?? "") && text.slice(-1).trim() ? " " : "";
      return lead + strike(text) + trail;
    })
    .join("")
    .replace(/[☐☑☒]\ufe0f? ?/g, (box) => tick(!box.startsWith("☐")));
}

/** Each line and sentence has its own marks, since it may be quoted, or begin a passage, by itself. */
export function strike(text: string): string {
  return text
    .split(/(\n|(?<=[.!?]) +|(?<=[。！？]))/)
    .map((part) => (part.trim() ? part.replace(part.trim(), (words) => `~~${words}~~`) : part))
    .join("");
}

function joined(spans: Span[], isAlike: (a: Span, b: Span) => boolean): Span[] {
  const runs: Span[] = [];
  for (const span of spans) {
    const last = runs.at(-1);
    if (last && isAlike(last, span)) last.text += span.text;
    else if (span.text !== "") runs.push({ ...span });
  }
  return runs;
}

function shifted({ text, shift }: Span, before: string, after: string): string {
  const script = text.trim().replaceAll("−", "-");
  if (script === "") return text;
  const trail = text.slice(text.trimEnd().length);
  const runsOn = trail === "" && /^[\p{L}\p{N}]/u.test(after);
  if (shift === "sub") {
    // CO2 is what people search for.
    const isPlain = /[/⁄]$/.test(before) || (/[\p{L})]$/u.test(before) && /^\d+$/.test(script));
    return (isPlain ? script : `_${operand(script, runsOn)}`) + trail;
  }
  if (RAISED_AS_IS.test(script) && !(script === "e" && !/\d$/.test(before))) return text;
  if (/^\d+$/.test(script) && /^[/⁄]/.test(after) && /(?:^|[\d\s])$/.test(before)) return ` ${script}`;
  const isNote = NOTE_NUMBERS.test(script) && (BEFORE_NOTE.test(before) || text.startsWith(" "));
  return (isNote ? `[^${script}]${runsOn ? " " : ""}` : `^${operand(script, runsOn)}`) + trail;
}

/** In brackets, unless it is one number or name. */
export function operand(text: string, mustBracket = false): string {
  const isOne = /^-?(?:\d+(?:[.,]\d+)?|\p{L}+|\S|\([^()]*\))$/u.test(text);
  return isOne && !mustBracket ? text : `(${text})`;
}

const WINGDINGS: Record<string, string> = { þ: "☑", ý: "☒", x: "☒", "¨": "☐", o: "☐", q: "☐", ü: "✓", û: "✗" };
const WINGDINGS_2: Record<string, string> = { R: "☑", S: "☒", T: "☒", "£": "☐", P: "✓", O: "✗" };
const SYMBOL_KEYS = "abcdefghiklmnpqrstuwxyzDFGLPQSW£³´¸¹»¥Ö®¬";
const SYMBOL_VALUES = "αβχδεφγηικλμνπθρστυωξψζΔΦΓΛΠΘΣΩ≤≥×÷≠≈∞√→←";

/** What text shows as in a font of symbols, where `m` is μ and `þ` a ticked box. */
export function inFont(text: string, font = ""): string {
  if (!/^(?:symbol|wingdings(?: 2)?)$/i.test(font)) return text;
  const shown = [...text].map((written) => {
    const code = written.charCodeAt(0);
    if (code <= 0x20 || (code > 0xff && code >> 8 !== 0xf0)) return written;
    const key = String.fromCharCode(code & 0xff);
    if (/^symbol/i.test(font)) return SYMBOL_VALUES[SYMBOL_KEYS.indexOf(key)] ?? key;
    return (font.endsWith("2") ? WINGDINGS_2 : WINGDINGS)[key] ?? " ";
  });
  return shown.join("");
}
