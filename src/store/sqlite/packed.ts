/** Texts and terms are most of an index, so both are stored compressed, to about half. */
import { BrainError } from "../../errors.ts";

const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

export function pack(text: string): Uint8Array {
  return Bun.zstdCompressSync(text, { level: 1 });
}

/** Several packed texts are given back as one, which is quicker than joining them. */
export function unpack(bytes: Uint8Array | Uint8Array[]): string {
  try {
    return decoder.decode(Bun.zstdDecompressSync(Array.isArray(bytes) ? Buffer.concat(bytes) : bytes));
  } catch (cause) {
    const message = "The index is damaged (a stored text cannot be read).";
    throw new BrainError("index-damaged", { message, fix: "brain index --rebuild", cause });
  }
}

export function packTerms({ head, body }: { head: string; body: string }): Uint8Array {
  return pack(`${head}\n${body}`);
}

export function unpackTerms(bytes: Uint8Array): [head: string, body: string] {
  const both = unpack(bytes);
  const cut = both.indexOf("\n");
  return [both.slice(0, cut), both.slice(cut + 1)];
}
