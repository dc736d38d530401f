/** Tells a message's own lines from those that it quotes, by their shape and in any language. */

import { linesOf, type Range } from "../../document/ranges.ts";

/**
 * `opener`: "On Monday Pia wrote:", or the headers above a forwarded message. `prefixed`: it begins with `>`. `below`: it
 * stands under an opener that no `>` follows, as in Outlook and in HTML, where answers may be typed in between.
 */
export type Line = Range & { text: string; kind: "own" | "opener" | "prefixed" | "below" };

const ADDRESS = /[^\s@]@[^\s@]/;
const TIME = /\d[:.h]\d\d\b|\b(?:19|20)\d\d\b/;
const HEADER = /^\**[\p{L} -]{2,20} ?[:：]\** ?\S/u;
const RULE = /^(?:[-_—]{3,} ?[^-_]{3,50} ?[-_—]{3,}|_{8,})$/;
const LONGEST_OPENER = 300;
const LONGEST_SIGNATURE = 12;

/** How many lines from this one on are an opener. */
function openerAt(texts: string[], at: number): number {
  const [line, next = ""] = [texts[at]!, texts[at + 1]];
  if (line === "" || line.length > LONGEST_OPENER) return 0;
  let headers = 0;
  while (HEADER.test(texts[at + headers] ?? "")) headers++;
  const block = texts.slice(at, at + headers).join(" ");
  if (headers >= 3 && TIME.test(block) && (headers > 3 || ADDRESS.test(block))) return headers;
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
  let [isBelow, openerEnd] = [false, 0];
  return lines.map((line, at): Line => {
    const isPrefixed = line.text.startsWith(">");
    if (at >= openerEnd) {
      openerEnd = at + openerAt(isPrefixed ? bare : written, at);
      if (openerEnd > at && !isPrefixed)
        isBelow ||= !written
          .slice(openerEnd, openerEnd + 3)
          .find(Boolean)
          ?.startsWith(">");
    }
    return { ...line, kind: at < openerEnd ? "opener" : isPrefixed ? "prefixed" : isBelow ? "below" : "own" };
  });
}

/** The last lines of its own, from a `--` or from a line that opens with the sender's name, if it says more than the name. */
export function signatureLines(lines: Line[], sender: string): Line[] {
  const own = lines.filter(({ kind, text }) => kind === "own" && text !== "");
  const name = sender.replace(/ ?<.*/, "").toLowerCase();
  const names = [name, name.split(", ").reverse().join(" ")];
  const first = Math.max(1, own.length - LONGEST_SIGNATURE);
  const isName = (text: string): boolean =>
    names.some((each) => each !== "" && text.startsWith(each) && /^(?:$| ?[,|·–—-] )/.test(text.slice(each.length)));
  const at = own.findIndex(({ text }, each) => each >= first && (text === "--" || isName(text.toLowerCase())));
  return at >= 0 && own.length - at > 1 ? own.slice(at) : [];
}
