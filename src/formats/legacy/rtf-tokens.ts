/** The syntax of RTF: groups, control words and bytes of text. */

export type Token =
  | { type: "open" | "close" }
  | { type: "word"; name: string; value: number | undefined }
  /** One character for each byte, in the code page of the current font. */
  | { type: "bytes"; bytes: string };

export function* tokensOf(source: string): Generator<Token> {
  const pattern = /\\([a-z]{1,32})(-?\d{1,10})? ?|\\'([\da-f]{2})|\\([\s\S])|([{}])|([^\\{}\r\n]+)/gi;
  // A character of two bytes may have one of them escaped, so all text up to the next control is given at once.
  let bytes = "";
  for (let found = pattern.exec(source); found; found = pattern.exec(source)) {
    const [, name, value, hex, symbol, brace, text] = found;
    const literal = text ?? (hex && String.fromCharCode(Number.parseInt(hex, 16))) ?? symbol?.match(/[\\{}]/)?.[0];
    if (literal) {
      bytes += literal;
      continue;
    }
    if (bytes) yield { type: "bytes", bytes };
    bytes = "";
    if (brace) yield { type: brace === "{" ? "open" : "close" };
    else if (name === "bin") pattern.lastIndex += Math.max(0, Number(value ?? 0));
    else
      yield { type: "word", name: name ?? symbol!.replace(/[\r\n]/, "par"), value: value ? Number(value) : undefined };
  }
  if (bytes) yield { type: "bytes", bytes };
}
