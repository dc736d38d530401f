/**
 * The tokenizers of the models that onnxruntime runs. Text that spells a special token stays text.
 *
 * The library takes a second and 170 MB to build its maps and trie for a multilingual vocabulary. So that is done once, and
 * what it built is kept as a `Vocabulary`. From then on it starts with no pieces, and looks them up in those tables.
 */

import { type BPE, Tokenizer, type Unigram } from "@huggingface/tokenizers";
import type { Network } from "../../ipc/model-types.ts";
import { memoised } from "../../platform/cache.ts";
import { StringTable } from "./string-table.ts";

/** In characters. */
const WORDS_KEPT = 200_000;

export type TextTokenizer = {
  frame: { before: number[]; after: number[] };
  encode(text: string): number[];
  /** A token as the vocabulary spells it. */
  spelling(token: number): string;
};

export type Vocabulary = {
  settings: {
    /** A `tokenizer.json` without its pieces and merges. */
    description: object;
    frame: number[];
    unknownId?: number;
    unknownScore?: number;
  };
  /** By id. */
  pieces: StringTable;
  /** Of BPE: by rank, and spelt as the library asks for them. */
  merges: StringTable;
  /** Of a unigram model: by id. */
  scores: Float64Array;
  /** Of a unigram model: the beginnings of pieces that are no pieces themselves. With `pieces`, they are the nodes of its trie. */
  prefixes: StringTable;
};

/** `source` is BERT's `vocab.txt`, or else a `tokenizer.json`. The result is the library's own tokenizer. */
export function parseTokenizer({ family, frame: spellings }: Network, source: string) {
  const published = family === "bert" ? uncasedWordPiece(source) : JSON.parse(source);
  const description = { ...published, added_tokens: [], post_processor: null, decoder: null };
  const tokenizer = new Tokenizer(description, {});
  const added: { id: number; content: string }[] = published.added_tokens ?? [];
  const frame = spellings.map(
    (spelling) => added.find(({ content }) => content === spelling)?.id ?? tokenizer.token_to_id(spelling)!,
  );
  return { description, tokenizer, frame };
}

export function deriveVocabulary(network: Network, source: string): Vocabulary {
  const { description, tokenizer, frame } = parseTokenizer(network, source);
  const { vocab, unk_token_id, unk_score, scores, bpe_ranks } = tokenizer.model as Partial<Unigram & BPE>;
  const merges: string[] = [];
  for (const [pair, rank] of bpe_ranks ?? []) merges[rank] = pair;
  // The library refuses a unigram model with no piece at all.
  const model = { ...description.model, vocab: scores ? [["", 0]] : {}, merges: [] };
  const pieces = StringTable.of(vocab!);
  return {
    settings: {
      description: { ...description, model },
      frame,
      unknownId: unk_token_id,
      unknownScore: unk_score,
    },
    pieces,
    merges: StringTable.of(merges),
    scores: Float64Array.from(scores ?? []),
    prefixes: StringTable.of(scores ? prefixesOf(vocab!, pieces) : []),
  };
}

function prefixesOf(vocabulary: string[], pieces: StringTable): string[] {
  const prefixes = new Set<string>();
  for (const piece of vocabulary) {
    let prefix = "";
    for (const character of piece) {
      prefix += character;
      if (!pieces.has(prefix)) prefixes.add(prefix);
    }
  }
  return [...prefixes];
}

export function openTokenizer({ settings, pieces, merges, scores, prefixes }: Vocabulary): TextTokenizer {
  const { description, frame, unknownId, unknownScore } = settings;
  const tokenizer = new Tokenizer(description, {});
  Object.assign(tokenizer.model!, {
    tokens_to_ids: pieces,
    bpe_ranks: merges,
    scores,
    unk_token_id: unknownId,
    unk_score: unknownScore,
    trie: { common_prefix_search: piecesAt },
  });

  if (scores.length > 0) {
    // The library finds the best cut of a word anew each time, while the model waits.
    const model = tokenizer.model as Unigram;
    const cut = model.tokenize.bind(model);
    model.tokenize = memoised(WORDS_KEPT, (word) => cut(word));
  }

  function piecesAt(characters: string[], start: number): string[] {
    const found: string[] = [];
    for (let at = start, prefix = ""; at < characters.length; at++) {
      prefix += characters[at];
      if (pieces.has(prefix)) found.push(prefix);
      else if (!prefixes.has(prefix)) break;
    }
    return found;
  }

  const [open, close] = frame;
  return {
    frame: { before: [open!], after: [close!] },
    // A unigram vocabulary has the special tokens among its pieces.
    encode: (text) => tokenizer.encode(text).ids.map((id: number) => (id === open || id === close ? unknownId! : id)),
    spelling: (token) => pieces.at(token),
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
