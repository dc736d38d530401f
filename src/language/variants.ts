/** One form for the characters that Chinese and Japanese write in two ways. */

/** OpenCC's tables, as `from to|from to`: traditional to simplified, and regional forms to the standard traditional ones. */
let tables: string[] | undefined;
/** By character code; 0 until it is first asked for. */
let known: Uint16Array | undefined;

/** A query needs a few characters, so the tables are searched as they are, and never parsed. */
function lookUp(character: string, table: string): string {
  for (let at = table.indexOf(character); at >= 0; at = table.indexOf(character, at + 1)) {
    // A form outside the basic plane is never part of a pair, so it could match nothing.
    if (table[at + 1] === " ") return table.codePointAt(at + 2)! > 0xffff ? character : table[at + 2]!;
  }
  return character;
}

function nextForm(character: string): string {
  tables ??= (
    [
      require("opencc-js/dict/TSCharacters"),
      require("opencc-js/dict/TWVariantsRev"),
      require("opencc-js/dict/HKVariantsRev"),
    ] as { default: string }[]
  ).map((table) => table.default);
  for (let at = 0; at < tables.length; at++) {
    const form = lookUp(character, tables[at]!);
    if (form !== character) return form;
  }
  return character;
}

/** A simplified form may itself be another character's traditional one, even in a circle. All must end at the same. */
function simplified(character: string, seen = ""): string {
  if (seen.includes(character)) return [...seen.slice(seen.indexOf(character))].sort()[0]!;
  const next = nextForm(character);
  return next === character ? character : simplified(next, seen + character);
}

function unifiedCode(code: number): number {
  if (code < 0x3400) return code >= 0x30a1 && code <= 0x30f6 ? code - 0x60 : code;
  if (code > 0x9fff) return code;
  known ??= new Uint16Array(0xa000);
  known[code] ||= simplified(String.fromCharCode(code)).charCodeAt(0);
  return known[code];
}

/** One or two characters, with traditional ones simplified and katakana as hiragana. */
export function unified(pair: string): string {
  const first = unifiedCode(pair.charCodeAt(0));
  if (pair.length === 1) return String.fromCharCode(first);
  const second = unifiedCode(pair.charCodeAt(1));
  return first === pair.charCodeAt(0) && second === pair.charCodeAt(1) ? pair : String.fromCharCode(first, second);
}
