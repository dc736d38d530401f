/** Guesses among the encodings from before Unicode. */
import { analyse } from "chardet";

const SAMPLE = 64 * 1024;
const WESTERN = "windows-1252";

export function decodeLegacy(bytes: Uint8Array, declared?: string): string {
  const guesses = analyse(bytes.subarray(0, SAMPLE)).filter(({ confidence }) => confidence >= 30);
  for (const name of [declared, ...guesses.map((guess) => guess.name)]) {
    const decoder = name && !/^utf/i.test(name) ? decoderFor(name) : undefined;
    if (decoder) return decoder.decode(bytes);
  }
  return new TextDecoder(WESTERN).decode(bytes);
}

function decoderFor(name: string): TextDecoder | undefined {
  try {
    return new TextDecoder(name as Bun.Encoding);
  } catch {
    return undefined;
  }
}
