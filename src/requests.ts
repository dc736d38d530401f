/** What a caller can ask of `search`, `ask` and `get`, and what `ask` streams back. */
import type { AskResult, Hit, MemoryMark, Mode, QuestionPlan, Retrieval, Source, Step } from "./types.ts";

/** Which notes a call may see. Every filter applies before the best hits are cut off. */
export type Filters = {
  /** Default: all of them. */
  collections?: string[];
  /** Folders, files or globs inside a collection; a note matches any one. */
  paths?: string[];
  /** A note has every one, or a tag nested under it. */
  tags?: string[];
  /** Bounds on the note's date, inclusive: `2024`, `2024-03`, `2024-03-15`, or words such as `last week`. */
  since?: string;
  until?: string;
  /** Front-matter or record fields and the value that each must have. */
  where?: Record<string, string>;
  /** Tests of fields that must all hold: `status=open`, `status!=done`, `rating>=4`, `due<today`, `author`, `!author`. */
  conditions?: string[];
};

export type SearchOptions = Filters & {
  /** How many passages. Giving it lifts the floor that otherwise drops hits far below the best. */
  limit?: number;
  /** Default: hybrid when the index has vectors, else keyword. */
  retrieval?: Retrieval;
  /** Reorders the best hits with a cross-encoder. */
  rerank?: boolean;
  /** Has the small local reranker read the best hits, if it is installed and the notes have vectors. `ask` does by default. */
  read?: boolean;
  /** Also searches variants of the query that a model writes. */
  expand?: boolean;
  /** Also searches by the meaning of an ideal answer that a model makes up. */
  hyde?: boolean;
  /** Of the hits that match well, `date` gives the newest first, and `oldest` the oldest. Default: `relevance`. `ask` ignores it. */
  sort?: "relevance" | "date" | "oldest";
  /** How many hits to skip. `ask` ignores it. */
  offset?: number;
  /** The query is a literal text, found in any case and across a line's end. `ask` ignores it. */
  exact?: boolean;
  /** The query is a regular expression, matched against the text as written. `ask` ignores it. */
  regex?: boolean;
  /** Adds `explain` to each hit. */
  explain?: boolean;
  signal?: AbortSignal;
};

/** `limit` and `offset` count files. By default all are listed, those with the most matches first. */
export type CountOptions = Filters & Pick<SearchOptions, "limit" | "offset" | "sort" | "exact" | "regex" | "signal">;

/** Every file that matches, with no ranking and no model. */
export type CountResult = {
  query: string;
  /** `count` is of matching lines. `date` is that of the file's first match in the order asked for, else its own. */
  files: (Pick<Hit, "collection" | "path" | "item" | "title" | "date" | "memory" | "stale"> & { count: number })[];
  /** On all pages together. */
  total: { files: number; lines: number };
  /** On how many days those lines were written, by their dated headings or else their notes' dates. */
  days?: number;
  /** There is another page. */
  more?: true;
  /** Files that are not indexed yet, or not since they changed. They are not counted. */
  pending: { files: number };
};

/** An earlier question and its answer. */
export type Turn = {
  question: string;
  answer: string;
  /** Set by brain on the turns that it saves, to tell later whether their notes have become private. */
  traces?: string[];
  /** Likewise: where the answer has a password or a key, which no remote model is told. */
  secrets?: [start: number, end: number][];
};

export type AskOptions = SearchOptions & {
  /** A model, an alias or `provider:model`. */
  model?: string;
  /** Default `auto`: chosen from the question. */
  mode?: Mode | "auto";
  /** The conversation so far, oldest first. A follow-up is searched with its topic. */
  turns?: Turn[];
  /** Notes, named as for `get`, that the answer draws on whatever the question. At most 20. */
  pinned?: string[];
  /** Answers even when the notes do not seem to cover the question. */
  anyway?: boolean;
  /** Lets the model narrow the passages before it answers. */
  deep?: boolean;
  /** Has the model judge each claim against its source. */
  verify?: boolean;
  /** Has the model plan, then search and read for up to a dozen rounds, in place of the usual two. */
  research?: boolean;
};

/**
 * A stream of these ends with exactly one `done`. A failure before any text is thrown instead. A `step` comes as it
 * starts, and `sources` comes again, with the earlier ones in their places, whenever steps have added some.
 */
export type AskEvent =
  | { type: "stage"; stage: "searching" | "narrowing" | "writing" | "checking" }
  | { type: "sources"; sources: Source[]; mode: Mode; evidence: AskResult["evidence"] }
  | { type: "step"; step: Step }
  | { type: "text"; text: string }
  | { type: "done"; result: AskResult };

/** What `ask` would send, and to whom. */
export type AskPreview = {
  question: string;
  status: "ready" | "not-found";
  mode: Mode;
  plan?: QuestionPlan;
  provider: string;
  model: string | null;
  /** An address or a program; null when nothing would leave this process. */
  destination: string | null;
  system: string;
  messages: { role: "user" | "assistant"; content: string }[];
  sources: Source[];
  /** The tools that the model may call. What they give would be sent too. */
  tools?: string[];
  estimatedTokens: number;
};

export type GetOptions = Pick<Filters, "collections"> & { signal?: AbortSignal };

/** A note, or the part of it that was asked for. */
export type Excerpt = {
  collection: string;
  path: string;
  item?: string;
  title: string;
  date: string | null;
  startLine: number | null;
  endLine: number | null;
  page: number | null;
  text: string;
  /** The file or address that it came from; null for an upload or a record. */
  location: string | null;
  /** The heading or `^block` that the reference named. */
  anchor?: string;
  /** Where the reference named a file of many: those of its items that `text` has. */
  items?: ItemRef[];
  /** Where it named a whole message that has others in its thread: all of them, itself included, oldest first. */
  thread?: (ItemRef & { text: string })[];
  stale?: true;
  memory?: MemoryMark;
};

export type ItemRef = Pick<Excerpt, "collection" | "path" | "item" | "title" | "date">;

/** The result that ends a stream of events. */
export async function finalResult<Result>(
  events: AsyncIterable<Exclude<AskEvent, { type: "done" }> | { type: "done"; result: Result }>,
): Promise<Result> {
  for await (const event of events) if (event.type === "done") return event.result;
  throw new Error("The answer's stream ended without a result.");
}
