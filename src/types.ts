/** The results that the library, the command line's `--json`, MCP and HTTP share. Fields are added, never renamed. */

/** On whatever was saved by `remember`, so that it is never taken for one of the user's own notes. */
export type MemoryMark = {
  /** Only `timeline`, `get` and `files` show one that is not current. */
  state: "current" | "superseded" | "retracted";
  by: "user" | "agent";
  /** What the agent calls itself. */
  agent?: string;
};

/** A passage that matched. */
export type Hit = {
  /** Opaque, for `get`. It survives a rebuild, and is not found once the text changes. */
  id: string;
  collection: string;
  /** Inside the collection, as on disk. */
  path: string;
  /** Which message, note or conversation, in a file of many. It is named as `path#item`. */
  item?: string;
  title: string;
  /** The headings above the passage, outermost first, joined by ` > `. */
  heading: string;
  /** From 1 and inclusive, in the file itself; null where it has no lines (PDF, Word). */
  startLine: number | null;
  endLine: number | null;
  /** Page, slide or sheet, from 1. */
  page: number | null;
  /** The date of its dated heading, else the note's own; YYYY-MM-DD. */
  date: string | null;
  /** 0 to 1, higher is better. A weak best hit has a low score. */
  score: number;
  /** The passage, as written. */
  text: string;
  /** Its origin could not be checked, so it is served as last indexed. */
  stale?: true;
  memory?: MemoryMark;
  /** With `regex` or `exact`: the UTF-16 start and end of each match in `text`. */
  matches?: [number, number][];
  /** With `explain`: why it ranks where it does. */
  explain?: Explanation;
};

export type Explanation = {
  /** Its place, from 0, in the list of each form of the query that found it: `orig`, `lex1`, `vec0`, `hyde0`. */
  ranks: Record<string, number>;
  /** Each signal that went into its score, by name. */
  signals: Record<string, number>;
  /** The note that links to it or names it, when that step raised it. */
  via?: string;
};

export type Retrieval = "keyword" | "vector" | "hybrid";

export type SearchResult = {
  query: string;
  retrieval: Retrieval;
  hits: Hit[];
  /** Files not yet indexed, and passages not yet embedded. */
  pending: { files: number; passages: number };
  /** A higher limit would give more hits. */
  more?: true;
  /** What was searched, when a misspelt word was replaced by one that the notes contain. */
  corrected?: string;
};

/** One claim of an answer, checked against one file that it cites. */
export type Citation = {
  claim: string;
  /** Position in `sources`, from 0, of the passage that supports it best. */
  source: number | null;
  verdict: "supported" | "unsupported" | "unknown-source" | "uncited" | "unchecked";
  /** The words of the source that bear on the claim. */
  quote: string | null;
  /** Why it is doubted, in words for the reader. */
  reason?: string;
};

export type Source = Hit & {
  cited: boolean;
  /** The first and last date of a source that spans several dated entries. Its `date` is then null. */
  dates?: [first: string, last: string];
  /** The source, as `collection/path`, that embeds this text. */
  embeddedIn?: string;
  /** The line of that note on which it is embedded. */
  embeddedAt?: number;
};
export type Usage = { inputTokens: number; outputTokens: number };
export type Mode = "recall" | "analysis" | "decision" | "synthesis";

/** One thing that the model did before it answered. */
export type Step = {
  /** Which of the model's replies asked for it, from 1. */
  round: number;
  /** `search`, `read`, `list` or `links`, with `plan` for what the model means to do. */
  tool: string;
  /** The arguments, as the model gave them. */
  input: Record<string, unknown>;
  /** For the reader, as plain text: "Searching: offboarding". */
  summary: string;
  /** Once it has run: the positions in `sources` of what it added. */
  sources?: number[];
  /** Why it gave nothing, as the model was told. */
  error?: string;
};

export type QuestionKind =
  "fact" | "outcome" | "history" | "first" | "last" | "period" | "list" | "count" | "small-talk";

/** How a question was understood, before anything was searched. */
export type QuestionPlan = {
  kind: QuestionKind;
  /** Without the words that frame the question. Empty when it is about the notes as a whole. */
  subject: string;
  /** Inclusive, YYYY-MM-DD. */
  period: { since: string; until: string } | null;
  /** What a follow-up takes from the earlier turns. Null for a new subject. */
  inherited: string | null;
  /** It asks for the notes' tasks, for the notes with some tags, or for their tags. Where there are none, it is searched. */
  list?: "tasks" | "tagged" | "tags";
  /** It asks for the newest state of its subject. */
  latest?: true;
};

export type AskResult = {
  question: string;
  /** `incomplete`: the answer was cut off or cancelled, and `error` says why. */
  status: "answered" | "not-found" | "incomplete";
  answer: string;
  mode: string;
  provider: string;
  model: string | null;
  /** What the model was shown, with the widened text and lines. */
  sources: Source[];
  citations: Citation[];
  /**
   * What gave the verdicts: a comparison of words and structure, the checker model as well, or the provider (`verify`).
   * Absent where nothing was written, as in a quoted answer.
   */
  check?: "words" | "checker" | "verify";
  /** With no provider: what was quoted, best first. `mark` is the words that answer, as UTF-16 offsets in `text`. */
  quotes?: { text: string; source: number; mark?: [start: number, end: number] }[];
  usage: Usage | null;
  /** How well the notes cover the question. */
  evidence: "strong" | "thin" | "none";
  /** How the question was understood. */
  plan?: QuestionPlan;
  /** For a question that lists, counts or covers a period, when not every matching note fitted. */
  basedOn?: { notes: number; of: number };
  /** Files not yet indexed, and passages not yet embedded, which the answer may have missed. */
  pending?: SearchResult["pending"];
  /** The model's own searches and reads, in order. Absent when it answered from the first passages. */
  steps?: Step[];
  /** The question asked for this list, and the answer is all of it. No model wrote it. */
  list?: "tasks" | "tagged" | "tags";
  /** With `not-found`: the closest passages, which were not good enough. */
  nearest?: Hit[];
  error?: { code: string; message: string; fix: string | null };
};

/** Something that a user should be told while work goes on. The library hands these over and never prints. */
export type Notice =
  | { type: "info" | "warning" | "debug"; message: string; fix?: string | null }
  | { type: "progress"; task: string; done: number; total: number; unit: "files" | "passages" | "bytes" | "questions" };
