/** Where front matter would stand. The web page uses this too, so it needs nothing of Bun. */

const OPENING = /^\s{0,8}(---|\+\+\+)[ \t]*\n/;

const LONGEST_BLOCK = 256 * 1024;

/** Its lines run from `from` to `to`, and the closing fence stops at `end`. */
export function fencedBlock(text: string): { from: number; to: number; end: number; isToml: boolean } | undefined {
  const opening = OPENING.exec(text);
  if (!opening) return undefined;
  const [from, isToml] = [opening[0].length, opening[1] === "+++"];
  const closing = (isToml ? /^\+\+\+[ \t]*$/m : /^(?:---|\.\.\.)[ \t]*$/m).exec(text.slice(from, LONGEST_BLOCK));
  if (!closing) return undefined;
  return { from, to: from + closing.index, end: from + closing.index + closing[0].length, isToml };
}
