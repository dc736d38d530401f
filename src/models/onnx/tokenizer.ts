/** The tokenizers of the models that onnxruntime runs. Text that spells a special token stays text. */
import { Tokenizer } from "@huggingface/tokenizers";
import type { Network } from "../../ipc/model-types.ts";

export type TextTokenizer = {
  frame: { before: number[]; after: number[] };
  encode(text: string): number[];
  /** A token as the vocabulary spells it. */
  spelling(token: number): string;
};

/** `source` is BERT's `vocab.txt`, or else a `tokenizer.json`. */
export function openTokenizer({ family, frame: spellings }: Network, source: string): TextTokenizer {
  const description = family === "bert" ? uncasedWordPiece(source) : JSON.parse(source);
  const tokenizer = new Tokenizer({ ...description, added_tokens: [], post_processor: null, decoder: null }, {});
  const added: { id: number; content: string }[] = description.added_tokens ?? [];
  const [open, close] = spellings.map(
    (spelling) => added.find(({ content }) => content === spelling)?.id ?? tokenizer.token_to_id(spelling)!,
  );
  return {
    frame: { before: [open!], after: [close!] },
    // A unigram vocabulary has the special tokens among its pieces.
    encode: (text) =>
      tokenizer.encode(text).ids.map((id: number) => (id === open || id === close ? description.model.unk_id : id)),
    spelling: (token) => tokenizer.id_to_token(token) ?? "",
  };
}

function uncasedWordPiece(vocabulary: string): object {
  const pieces = vocabulary.trimEnd().split("\n");
  return {
    normalizer: { type: "BertNormalizer", clean_text: true, handle_chinese_chars: true, lowercase: true },
    pre_tokenizer: { type: "BertPreTokenizer" },
    model: {
      type: "WordPiece",
      unk_token: "[UNK]",
      continuing_subword_prefix: "##",
      vocab: Object.fromEntries(pieces.map((piece, id) => [piece, id])),
    },
  };
}
