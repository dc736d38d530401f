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
  21866: "koi8-u",
  28592: "iso-8859-2",
  28595: "iso-8859-5",
  28597: "iso-8859-7",
  28599: "iso-8859-9",
  28605: "iso-8859-15",
  50220: "iso-2022-jp",
  50221: "iso-2022-jp",
  50222: "iso-2022-jp",
  51932: "euc-jp",
  51949: "euc-kr",
  54936: "gb18030",
  65001: "utf-8",
};

export function encodingOf(codePage = 1252): string {
  return NAMES[codePage] ?? `windows-${codePage >= 1250 && codePage <= 1258 ? codePage : 1252}`;
}

/** Each code page of Windows, with the languages that use it and the other code pages in which those are mailed. */
const SYSTEM_PAGES: { page: number; languages: number[]; mailedAs: number[] }[] = [
  { page: 874, languages: [0x1e], mailedAs: [] },
  { page: 932, languages: [0x11], mailedAs: [50220, 50221, 50222, 51932] },
  { page: 936, languages: [0x0804, 0x1004], mailedAs: [52936, 54936] },
  { page: 949, languages: [0x12], mailedAs: [50225, 51949] },
  { page: 950, languages: [0x0404, 0x0c04, 0x1404], mailedAs: [] },
  { page: 1250, languages: [0x05, 0x0e, 0x15, 0x18, 0x1a, 0x1b, 0x1c, 0x24], mailedAs: [28592] },
  {
    page: 1251,
    languages: [0x02, 0x19, 0x22, 0x23, 0x28, 0x2f, 0x3f, 0x40, 0x44, 0x50, 0x0c1a, 0x1c1a, 0x201a, 0x281a, 0x301a],
    mailedAs: [866, 20866, 21866, 28595],
  },
  { page: 1253, languages: [0x08], mailedAs: [28597] },
  { page: 1254, languages: [0x1f, 0x2c, 0x43], mailedAs: [28599] },
  { page: 1255, languages: [0x0d], mailedAs: [28598, 38598] },
  { page: 1256, languages: [0x01, 0x20, 0x29], mailedAs: [28596] },
  { page: 1257, languages: [0x25, 0x26, 0x27], mailedAs: [28594, 28603] },
  { page: 1258, languages: [0x2a], mailedAs: [] },
];

/** The low ten bits of a locale's id are its language. Chinese and Serbian need the region too. */
export function codePageOfLocale(locale: number): number {
  const pageOf = (id: number): number | undefined => SYSTEM_PAGES.find(({ languages }) => languages.includes(id))?.page;
  return pageOf(locale & 0xffff) ?? pageOf(locale & 0x3ff) ?? 1252;
}

/** The one that Windows itself uses for text that is mailed in this one. */
export function systemCodePage(mailed: number | undefined): number | undefined {
  return SYSTEM_PAGES.find(({ mailedAs }) => mailedAs.includes(mailed ?? 0))?.page ?? mailed;
}

const decoders = new Map<number | undefined, TextDecoder>();

export function decodeCodePage(bytes: Uint8Array, codePage?: number): string {
  if (!decoders.has(codePage)) decoders.set(codePage, new TextDecoder(encodingOf(codePage) as Bun.Encoding));
  return decoders.get(codePage)!.decode(bytes);
}
