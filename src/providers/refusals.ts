/** What each model has lately refused, kept in the home so that no later process spends a request on it again. */

import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { placeFile, readJson } from "../platform/files.ts";
import type { Config } from "../settings/config.ts";
import type { Backend } from "./backend.ts";

export type Who = Pick<Backend, "model" | "destination">;

export type Refusals = {
  /** Prompt and `maxTokens` both count against it. */
  tokensPerMinute?: number;
  /** The longest reply that may be asked for. */
  replyTokens?: number;
  /** The name of that limit which it does not take. */
  limitName?: "max_tokens" | "max_completion_tokens";
  /** These three are the refused value, as JSON, so that a corrected setting is tried. */
  stream_options?: string;
  temperature?: string;
  reasoning_effort?: string;
  /** It takes tools only with `reasoning_effort: "none"`. */
  reasoningWithTools?: true;
  tools?: true;
  /** The model is gone, and its alias now stands for this one. */
  successor?: string;
};

/** An account's plan may change, and a server may be upgraded or started with other flags. */
const REMEMBERED_MS = 86_400_000;

type Entry = { who: string; refused: Refusals; at: number };

const fileOf = ({ paths }: Config): string => join(paths.home, "cache", "refusals.json");
const keyOf = ({ destination, model }: Who): string => `${destination} ${model}`;

function recent(config: Config): Entry[] {
  const entries = readJson(fileOf(config));
  return Array.isArray(entries) ? entries.filter((each) => Math.abs(Date.now() - each?.at) < REMEMBERED_MS) : [];
}

export function refusalsOf(config: Config, who: Who): Refusals {
  const own = recent(config).filter((each) => each.who === keyOf(who));
  return Object.assign({}, ...own.map(({ refused }) => refused));
}

export function rememberRefusals(config: Config, who: Who, refused: Refusals): void {
  const entry: Entry = { who: keyOf(who), refused, at: Date.now() };
  const isOutdated = (each: Entry): boolean =>
    each.who === entry.who && Object.keys(Object(each.refused)).every((name) => name in refused);
  const entries = [...recent(config).filter((each) => !isOutdated(each)), entry];
  try {
    mkdirSync(dirname(fileOf(config)), { recursive: true, mode: 0o700 });
    placeFile(fileOf(config), (draft) => writeFileSync(draft, JSON.stringify(entries)));
  } catch {
    // The provider will say so again.
  }
}
