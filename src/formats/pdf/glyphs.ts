/** Corrects a page's text by the glyphs that were drawn: its ligatures, and the words that a line strikes out. */
import { type Drawing, glyphsOf } from "./drawing.ts";
import { RIGHT_TO_LEFT, type Scrap } from "./fragments.ts";

/** From `left` to `right`, between the heights `top` and `bottom`. */
export type Stretch = { left: number; right: number; top: number; bottom: number };

const LETTER = /[\u0590-\u065f\u066e-\u06ef\u06fa-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]/g;

/**
 * PDF.js turns right-to-left text around letter by letter, and so also the two letters of one glyph: لا becomes ال,
 * which is another word. Each scrap's letters are looked up among the glyphs, where a ligature is still whole.
 */
export function fixLigatures(scraps: Scrap[], drawing: Drawing): void {
  if (!scraps.some(({ text }) => RIGHT_TO_LEFT.test(text))) return;
  const glyphs = glyphsOf(drawing).map(({ unicode }) => unicode.match(LETTER) ?? []);
  const drawn = glyphs.flat().join("");
  const right = glyphs.flatMap((letters) => letters.toReversed());
  let from = 0;
  for (const scrap of scraps) {
    const own = (scrap.text.match(LETTER) ?? []).reverse().join("");
    const start = drawn.indexOf(own, from);
    if (start < 0) continue;
    from = start + own.length;
    let at = from;
    scrap.text = scrap.text.replace(LETTER, () => right[--at]!);
  }
}

/** Cuts a scrap's words into those inside and outside the stretches. */
export function cutAt(scrap: Scrap, stretches: Stretch[], drawing: Drawing): (Scrap & { isInside: boolean })[] {
  const middle = scrap.y - 0.3 * scrap.size;
  const own = stretches.filter(
    ({ left, right, top, bottom }) => top <= middle && middle <= bottom && left < scrap.right && right > scrap.left,
  );
  if (own.length === 0) return [{ ...scrap, isInside: false }];
  const known = new Map(glyphsOf(drawing, scrap.font).map(({ unicode, width }) => [unicode, width]));
  const letters = [...scrap.text];
  const widths = letters.map((letter) => known.get(letter) ?? (letter === " " ? 280 : 500));
  const scale = (scrap.right - scrap.left) / widths.reduce((sum, width) => sum + width, 0);
  const direction = RIGHT_TO_LEFT.test(scrap.text) ? -1 : 1;
  const pieces: (Scrap & { isInside: boolean })[] = [];
  let edge = direction > 0 ? scrap.left : scrap.right;
  for (const [at, text] of letters.entries()) {
    const next = edge + direction * widths[at]! * scale;
    const [left, right] = [Math.min(edge, next), Math.max(edge, next)];
    const isInside = own.some((each) => each.left <= (left + right) / 2 && (left + right) / 2 <= each.right);
    const last = pieces.at(-1);
    if (last?.isInside !== isInside) pieces.push({ ...scrap, text, left, right, isInside });
    else
      Object.assign(last, {
        text: last.text + text,
        left: Math.min(last.left, left),
        right: Math.max(last.right, right),
      });
    edge = next;
  }
  return pieces;
}

/** The rules that run through the middle of words, and begin and end with them as those of a table or chart do not. */
export function strikesAmong(rules: Stretch[], scraps: Scrap[]): Stretch[] {
  const lines = Map.groupBy(
    scraps.filter(({ text }) => text.trim()),
    ({ y, size }) => Math.round(y - 0.3 * size),
  );
  return rules.flatMap(({ left, right, top, bottom }) => {
    if (bottom - top > right - left) return [];
    const height = (top + bottom) / 2;
    const crossed = [-2, -1, 0, 1, 2]
      .flatMap((offset) => lines.get(Math.round(height) + offset) ?? [])
      .filter(
        (each) =>
          each.left < right && each.right > left && Math.abs(each.y - 0.3 * each.size - height) < 0.13 * each.size,
      );
    const size = crossed[0]?.size ?? 0;
    const covered = crossed.reduce((sum, each) => sum + Math.min(right, each.right) - Math.max(left, each.left), 0);
    const hasWordAt = (x: number): boolean =>
      crossed.some((each) => each.left - size / 2 <= x && x <= each.right + size / 2);
    const isStrike = right - left > 0.4 * size && hasWordAt(left) && hasWordAt(right) && covered > 0.6 * (right - left);
    return isStrike ? { left, right, top: height - 0.15 * size, bottom: height + 0.15 * size } : [];
  });
}
