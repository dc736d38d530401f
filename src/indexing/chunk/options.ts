export type ChunkOptions = {
  /** The most tokens in a passage. Default 240, about 160 English words. */
  size?: number;
  /** The fewest tokens that are cut off a section, at most half of `size`. A shorter section is one passage. */
  minSize?: number;
  /** Tokens repeated from the previous passage of the same section, at most half of `size`. They count towards it. */
  overlap?: number;
  /** What ends a sentence. A final space stands for any white space, after any closing quotes or brackets. */
  delimiters?: string[];
  /** Default: an estimate that needs no model. */
  countTokens?: (text: string) => number;
};
