/** Tells a message's own lines from those that it quotes, by their shape and in any language. */

import { headOf, senderName } from "../../document/mail.ts";
import { linesOf, type Range } from "../../document/ranges.ts";

/**
 * `opener`: "On Monday Pia wrote:", or a rule above `header` lines, which are those of a forwarded message. `prefixed`: it
 * begins with `>` or `|`. `below`: it stands under either of the first two and no `>` follows, as in Outlook, where answers may
 * be typed in between.
 */
export type Line = Range & { text: string; kind: "own" | "opener" | "header" | "prefixed" | "below" };

const ADDRESS = /[^\s@]@[^\s@]/;
const TIME = /\d[:.h]\d\d\b|\b(?:19|20)\d\d\b/;
const HEADER = /^\**[\p{L} -]{2,20} ?[:：]\** ?\S/u;
const RULE = /^(?:[-_—]{3,} ?[^-_]{3,50} ?[-_—]{3,}|_{8,})$/;
/** A line with a second bar is a table's row. */
const PREFIX = /^(?:>|\|[^|]*$)/;
const LONGEST_OPENER = 300;
const LONGEST_SIGNATURE = 12;

/** How many of these header lines have a value that stands in a message's own headers. */
export function valuesIn(head: string, lines: string[]): number {
  const values = lines.map((line) =>
    line
      .replace(/^[^:：]*[:：]\** ?(?:\p{L}{1,4}: )*/u, "")
      .replace(/ ?[<[(;,].*/, "")
      .toLowerCase(),
  );
  return values.filter((value) => value.length > 2 && head.toLowerCase().includes(value)).length;
}

/** How many lines from this one on are the headers of another message. A booking has such lines too, but of other values. */
function headersAt(texts: string[], at: number, head: string): number {
  let count = 0;
  while (HEADER.test(texts[at + count] ?? "")) count++;
  const lines = texts.slice(at, at + count);
  if (count < 3 || !TIME.test(lines.join(" "))) return 0;
  const isRuled = RULE.test(texts.slice(Math.max(0, at - 2), at).findLast(Boolean) ?? "");
  return valuesIn(head, lines) + Number(isRuled) + Number(ADDRESS.test(lines[0]!)) >= 2 ? count : 0;
}

/** How many lines from this one on are an opener. */
function openerAt(texts: string[], at: number): number {
  const [line, next = ""] = [texts[at]!, texts[at + 1]];
  if (line === "" || line.length > LONGEST_OPENER) return 0;
  const following = texts.slice(at + 1, at + 4).find(Boolean) ?? "";
  if (RULE.test(line)) return HEADER.test(following) ? 1 : 0;
  const isAttribution = (text: string, above: string): boolean =>
    /[:：]$/.test(text) && (above.startsWith(">") ? TIME.test(text) || ADDRESS.test(text) : isDated(text));
  if (isAttribution(line, following)) return 1;
  // Gmail wraps its attribution, often inside the address.
  const isWrapped = TIME.test(line) && !TIME.test(next) && !/[.!?]$/.test(line) && next.length < 80;
  return isWrapped && /[:：]$/.test(next) && ADDRESS.test(line + next) ? 2 : 0;
}

function isDated(text: string): boolean {
  return /(?:19|20)\d\d|\d[./]\d\d?[./]\d/.test(text) && (ADDRESS.test(text) || /\d[:h]\d\d/.test(text));
}

/** The lines between a message's headers and its attachments. */
export function bodyLines(text: string, attached: number): Line[] {
  const all = linesOf(text.slice(0, text.length - attached));
  const blank = all.findIndex((line) => line.text === "");
  const lines = blank < 0 ? [] : all.slice(blank);
  const bare = lines.map((line) => line.text.replace(/^(?:> ?)+/, "").trim());
  const written = lines.map((line) => line.text);
  const head = headOf(text);
  let [isBelow, end, opening] = [false, 0, "opener" as Line["kind"]];
  return lines.map((line, at): Line => {
    const isPrefixed = PREFIX.test(line.text);
    if (at >= end) {
      const texts = isPrefixed ? bare : written;
      const headers = headersAt(texts, at, head);
      [end, opening] = headers > 0 ? [at + headers, "header"] : [at + openerAt(texts, at), "opener"];
      const next = written.slice(end, end + 3).find(Boolean) ?? "";
      if (end > at && !isPrefixed && !RULE.test(line.text)) isBelow ||= !next.startsWith(">");
    }
    return { ...line, kind: at < end ? opening : isPrefixed ? "prefixed" : isBelow ? "below" : "own" };
  });
}

/** The last lines of its own, from a `--` or from a line that opens with the sender's name, if it says more than the name. */
export function signatureLines(lines: Line[], sender: string): Line[] {
  const own = lines.filter(({ kind, text }) => kind === "own" && text !== "");
  const name = senderName(sender).toLowerCase();
  const names = [name, name.split(", ").reverse().join(" ")];
  const first = Math.max(1, own.length - LONGEST_SIGNATURE);
  const isName = (text: string): boolean =>
    names.some((each) => each !== "" && text.startsWith(each) && /^(?:$| ?[,|·–—-] )/.test(text.slice(each.length)));
  const at = own.findIndex(({ text }, each) => each >= first && (text === "--" || isName(text.toLowerCase())));
  return at >= 0 && own.length - at > 1 ? own.slice(at) : [];
}
