/** Windows names a character set by a number. */

const NAMES: Record<number, string> = {
  866: "ibm866",
  874: "windows-874",
  932: "shift_jis",
  936: "gbk",
  949: "euc-kr",
  950: "big5",
  10000: "macintosh",
  20866: "koi8-r",
  65001: "utf-8",
};

export function encodingOf(codePage = 1252): string {
  return NAMES[codePage] ?? `windows-${codePage >= 1250 && codePage <= 1258 ? codePage : 1252}`;
}

const decoders = new Map<number | undefined, TextDecoder>();

export function decodeCodePage(bytes: Uint8Array, codePage?: number): string {
  if (!decoders.has(codePage)) decoders.set(codePage, new TextDecoder(encodingOf(codePage) as Bun.Encoding));
  return decoders.get(codePage)!.decode(bytes);
}
