/** Places to cut at, all equally good. */
export type DelimiterLevel = {
  /** Exact strings, such as `"\n\n"` or `"; "`. */
  delimiters: string[];
  /** Which passage keeps the delimiter: `previous`, the default, suits a full stop, and `next` a speaker's name. */
  keepWith?: "previous" | "next";
};

export type ChunkOptions = {
  /** The most tokens in a passage. Default 240, about 160 English words. */
  size?: number;
  /** The fewest tokens that are cut off a section, at most half of `size`. A shorter section is one passage. */
  minSize?: number;
  /** Tokens repeated from the previous passage of the same section, at most half of `size`. They count towards it. */
  overlap?: number;
  /** What ends a sentence. A final space stands for any white space, after any closing quotes or brackets. */
  delimiters?: string[];
  /**
   * Where to cut, best level first, in place of headings, paragraphs and sentences. Text that no level can cut is cut
   * between words. With levels, `minSize` defaults to 0.
   */
  levels?: DelimiterLevel[];
  /** Default: an estimate that needs no model. */
  countTokens?: (text: string) => number;
};
