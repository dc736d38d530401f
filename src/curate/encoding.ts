/** Adds to a file in the encoding and line ends that it has. The bytes that are there are never decoded and written back. */
import iconv from "iconv-lite";
import { BrainError } from "../errors.ts";
import { cleanText, decode, decodeText } from "../formats/decode.ts";

/** `added` has `\n` line ends. Throws when it cannot be written so that the whole file reads back right. */
export async function appendText(bytes: Uint8Array, added: string, path: string): Promise<Uint8Array> {
  const { text, encoding } = await decode(bytes);
  const lines = added.replaceAll("\n", /\r\n|\r|\n/.exec(text)?.[0] ?? "\n");
  const whole = Buffer.concat([bytes, iconv.encode(/^utf/i.test(encoding) ? lines : lines.normalize(), encoding)]);
  // UTF-16 with no byte order mark and only ASCII in it is valid UTF-8, but for its zeros.
  const readsBack =
    (await decodeText(whole)).normalize() === (cleanText(text) + added).normalize() && !text.includes("\0");
  if (readsBack) return whole;
  throw new BrainError("encoding", {
    message: `${path} is saved in an encoding in which this text cannot be added safely.`,
    fix: "save the note as UTF-8, or file the text with --new",
  });
}
