/** A model's vocabulary, which is derived from the tokenizer in its int8 file when it is first needed. */
import { basename, join } from "node:path";
import type { Network } from "../../ipc/model-types.ts";
import type { Vocabulary } from "../onnx/tokenizer.ts";
import type { TensorEntry } from "./safetensors.ts";
import { converter } from "./twin.ts";
import { readVocabularyFile, unpackVocabulary } from "./vocabulary-file.ts";

export function vocabularyFileOf(int8File: string): string {
  return int8File.replace(/(\.safetensors)?$/, ".vocabulary");
}

/** It is kept beside the model, or in the home where that folder is read-only. With neither, each load derives it. */
export async function loadVocabulary(
  home: string,
  int8File: string,
  network: Network,
  tokenizer: TensorEntry,
): Promise<Vocabulary> {
  const beside = vocabularyFileOf(int8File);
  const places = [beside, join(home, "models", basename(beside))];
  for (const place of places) {
    const file = await readVocabularyFile(place, network.tokenizer.sha256!);
    if (file) return unpackVocabulary(file);
  }
  using thread = converter();
  return unpackVocabulary(await thread.call("toVocabulary", { path: int8File, within: tokenizer, network, places }));
}
