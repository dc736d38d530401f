/** The flags that every command which searches shares, and what they mean to the library. */
import { usageError } from "../errors.ts";
import type { AskOptions, Filters, SearchOptions } from "../requests.ts";
import type { Flag, FlagValues } from "./command.ts";

export const MODES = {
  auto: "Chosen from each question.",
  recall: "A direct answer, with related context.",
  analysis: "Findings, connections and gaps.",
  decision: "Arguments, blind spots and a recommendation.",
  synthesis: "Building blocks joined into a plan.",
} satisfies Record<NonNullable<AskOptions["mode"]>, string>;

export const FILTER_FLAGS = {
  collection: {
    type: "strings",
    short: "c",
    value: "NAME",
    about: "Only this collection, and any inside its folder.",
    withInner: true,
  },
  path: { type: "strings", value: "PATH", about: "Only notes under this folder, or matching this glob." },
  tag: { type: "strings", value: "TAG", about: "Only notes with this tag." },
  since: { type: "string", value: "DATE", about: 'Only notes from then on: 2024, 2024-03-15, "last week".' },
  until: { type: "string", value: "DATE", about: "Only notes up to then." },
  where: {
    type: "strings",
    value: "TEST",
    about: "Only notes whose field passes: status=open, status!=done, 'rating>=4', 'due<today', or a bare name.",
  },
} as const satisfies Record<string, Flag>;

/** What `search` takes and `ask` does not. */
export const ORDER_FLAGS = {
  sort: {
    type: "string",
    value: "ORDER",
    choices: ["relevance", "date", "oldest"],
    about: "The good hits by date: the newest first, or with oldest the oldest.",
  },
  offset: { type: "string", value: "N", about: "Skip this many, for the next page." },
  exact: { type: "boolean", short: "F", about: "Read the query as a literal text, in any case." },
  regex: { type: "boolean", about: "Read the query as a regular expression. A capital letter makes case count." },
} as const satisfies Record<string, Flag>;

export const SEARCH_FLAGS = {
  ...FILTER_FLAGS,
  top: { type: "count", short: "n", about: "How many passages." },
  retrieval: { type: "string", value: "KIND", choices: ["keyword", "vector", "hybrid"], about: "How to search." },
  rerank: { type: "boolean", about: "Reorder the best hits with a cross-encoder." },
  expand: { type: "boolean", about: "Also search variants of the query that a model writes." },
  hyde: { type: "boolean", about: "Also search by an ideal answer that a model makes up." },
  explain: { type: "boolean", about: "Show why each passage ranks where it does." },
} as const satisfies Record<string, Flag>;

export const ANSWER_FLAGS = {
  mode: {
    type: "string",
    short: "M",
    value: "MODE",
    choices: Object.keys(MODES) as (keyof typeof MODES)[],
    about: "The shape of the answer.",
  },
  deep: { type: "boolean", about: "Let the model narrow the passages before it answers." },
  verify: { type: "boolean", about: "Have the model judge each claim against its source." },
  anyway: { type: "boolean", about: "Answer even when the notes do not seem to cover the question." },
  "include-private": { type: "boolean", about: "Let private notes reach a remote model." },
  "include-secrets": { type: "boolean", about: "Let passwords and keys reach a remote model." },
  ...SEARCH_FLAGS,
} as const satisfies Record<string, Flag>;

/** What `ask` and `chat` share. */
export const CONVERSATION_FLAGS = {
  model: { type: "string", short: "m", value: "MODEL", about: "A model, an alias such as opus, or provider:model." },
  ...ANSWER_FLAGS,
  research: { type: "boolean", about: "Have the model plan, then search and read for up to a dozen rounds." },
  from: { type: "strings", value: "PATH|URL|-", about: "Answer from this alone, with no index, and save nothing." },
  match: { type: "string", value: "REGEX", about: "With --from: only files whose path matches." },
  speak: { type: "boolean", about: "Read the answer aloud." },
  "no-history": { type: "boolean", about: "Save nothing." },
} as const satisfies Record<string, Flag>;

export function filtersOf(flags: FlagValues<typeof FILTER_FLAGS>): Filters {
  const { collection: collections, path: paths, tag: tags, since, until, where: conditions } = flags;
  return { collections, paths, tags, since, until, conditions };
}

export function searchOptions(flags: FlagValues<typeof SEARCH_FLAGS>): SearchOptions {
  return {
    ...filtersOf(flags),
    limit: flags.top,
    retrieval: flags.retrieval,
    // A flag that is absent leaves the choice to the settings.
    rerank: flags.rerank || undefined,
    expand: flags.expand || undefined,
    hyde: flags.hyde || undefined,
    explain: flags.explain || undefined,
  };
}

export function orderOf({ sort, offset, exact, regex }: FlagValues<typeof ORDER_FLAGS>): SearchOptions {
  if (offset !== undefined && !/^\d+$/.test(offset))
    throw usageError(`--offset takes a whole number, not "${offset}".`);
  return { sort, offset: offset === undefined ? undefined : Number(offset), exact, regex };
}

export function askOptions(flags: FlagValues<typeof ANSWER_FLAGS> & { research?: boolean }): AskOptions {
  return {
    ...searchOptions(flags),
    mode: flags.mode,
    deep: flags.deep || undefined,
    verify: flags.verify || undefined,
    research: flags.research || undefined,
    anyway: flags.anyway || undefined,
  };
}
