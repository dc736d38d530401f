/** Where a pattern of many alternatives may match. A regular expression would try each of them at every word. */

const LENGTH = 3;
/** Of each character. Two that share these bits are not told apart, which costs only a try in vain. */
const BITS = 5;
const [CHARACTER, WINDOW] = [2 ** BITS - 1, 2 ** (BITS * LENGTH) - 1];

/** One alternative of a pattern whose groups nest at most twice, and whose character classes contain no `|`, `(` or `)`. */
const ALTERNATIVE = /(?:\((?:[^()]|\([^()]*\))*\)|[^|(])+/g;
const LEADING_GROUP = /^\(\?:([^()]*)\)(?![?*{])/;
const LITERAL = /^(?:[^\\[(.^$+?*{](?![?*{]))*/;

/** Every match begins with one of these. One that is empty lets a match begin anywhere. */
function openingsOf(source: string): string[] {
  return source
    .match(ALTERNATIVE)!
    .flatMap((each) => LEADING_GROUP.exec(each)?.[1]?.split("|") ?? each)
    .map((each) => LITERAL.exec(each)![0].slice(0, LENGTH));
}

/** Gives, in order, every offset at which `source` matches when case counts, and some at which it does not. */
export function openingFinder(source: string): (text: string) => number[] {
  const isOpening = new Uint8Array(WINDOW + 1);
  for (const opening of openingsOf(source)) {
    let key = 0;
    for (let at = 0; at < opening.length; at++) key = (key << BITS) | (opening.charCodeAt(at) & CHARACTER);
    const free = BITS * (LENGTH - opening.length);
    isOpening.fill(1, key << free, (key + 1) << free);
  }
  return (text) => {
    const offsets: number[] = [];
    for (let at = 0, key = 0; at < text.length + LENGTH - 1; at++) {
      key = ((key << BITS) | (at < text.length ? text.charCodeAt(at) & CHARACTER : 0)) & WINDOW;
      if (isOpening[key] === 1 && at >= LENGTH - 1) offsets.push(at - LENGTH + 1);
    }
    return offsets;
  };
}
