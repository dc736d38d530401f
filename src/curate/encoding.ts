/** Adds to a file in the encoding and line ends that it has. The bytes that are there are never decoded and written back. */
import { BrainError } from "../errors.ts";
import { cleanText, decodeText } from "../formats/decode.ts";

/** Null when the encoding lacks one of the characters. */
type Encoder = (text: string) => Uint8Array | null;

const UNICODE: Record<string, Encoder> = {
  "utf-8": (text) => Buffer.from(text),
  "utf-16le": (text) => Buffer.from(text, "utf16le"),
  "utf-16be": (text) => Buffer.from(text, "utf16le").swap16(),
};
const LEGACY = [
  ...[1252, 1250, 1251, 1253, 1254, 1255, 1256, 1257, 1258, 874].map((page) => `windows-${page}`),
  ...[2, 5, 6, 7, 8].map((part) => `iso-8859-${part}`),
  ...["koi8-r", "shift_jis", "euc-jp", "gb18030", "big5", "euc-kr"],
];

function decoded(encoding: string, bytes: Uint8Array): string {
  return new TextDecoder(encoding as Bun.Encoding).decode(bytes);
}

/** The platform decodes the old encodings but does not write them, so the table is read out of the decoder. */
function legacyEncoder(encoding: string): Encoder {
  const decoder = new TextDecoder(encoding as Bun.Encoding);
  const table = new Map<string, number[]>();
  for (let code = 0; code <= 0xffff; code = code === 0xff ? 0x8100 : code + 1) {
    const bytes = code > 0xff ? [code >> 8, code & 0xff] : [code];
    const character = decoder.decode(new Uint8Array(bytes));
    if (character.length === 1 && character !== "\ufffd" && !table.has(character)) table.set(character, bytes);
  }
  return (text) => {
    const characters = [...text.normalize()];
    return characters.every((each) => table.has(each))
      ? new Uint8Array(characters.flatMap((each) => table.get(each)!))
      : null;
  };
}

/** `added` has `\n` line ends. Throws when it cannot be written so that the whole file reads back right. */
export async function appendText(bytes: Uint8Array, added: string, path: string): Promise<Uint8Array> {
  const text = await decodeText(bytes);
  const encoding = [...Object.keys(UNICODE), ...LEGACY].find((name) => cleanText(decoded(name, bytes)) === text);
  if (encoding) {
    const lineEnd = /\r\n|\r|\n/.exec(decoded(encoding, bytes))?.[0] ?? "\n";
    const tail = (UNICODE[encoding] ?? legacyEncoder(encoding))(added.replaceAll("\n", lineEnd));
    const whole = tail && Buffer.concat([bytes, tail]);
    if (whole && (await decodeText(whole)).normalize() === (text + added).normalize()) return whole;
  }
  throw new BrainError("encoding", {
    message: `${path} is saved in ${encoding ?? "an encoding"}, in which this text cannot be added safely.`,
    fix: "save the note as UTF-8, or file the text with --new",
  });
}
