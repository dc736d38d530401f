/** What an update is asked for, and what it counts. */

export type IndexOptions = {
  /** Default: all of them. */
  collections?: string[];
  /** Reads every document again, changed or not. */
  rebuild?: boolean;
  /** Afterwards, shrinks the index and wipes removed text from it. */
  compact?: boolean;
  /** True turns embedding on for these collections, for good. False stops at keywords, this once. */
  embed?: boolean;
  /** Leaves embedding to the host: at once, or with `auto` when it would take over a minute. */
  background?: boolean | "auto";
  signal?: AbortSignal;
};

export type Tally = { added: number; updated: number; removed: number; pending: number };
