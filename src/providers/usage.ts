/** The log of model calls: one JSON line each, with tokens and cost and no text. */

import { appendFileSync, mkdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { readJsonLines } from "../platform/files.ts";
import type { Config } from "../settings/config.ts";
import type { Usage } from "../types.ts";
import type { Finish, ModelSettings } from "./backend.ts";
import type { Task } from "./provider.ts";

const FORMAT = 1;
/** What Anthropic charges for cached input, as shares of the plain price. */
const CACHE_READ = 0.1;
const CACHE_WRITE = 1.25;

type Call = Usage & { provider: string; model: string; task: Task; cost: number | null };

/** `cost` is in dollars, and covers the calls that had a price; null when none had. */
export type UsageSum = Usage & { calls: number; cost: number | null };
export type UsageReport = UsageSum & { models: (UsageSum & { provider: string; model: string })[] };

function logFile(config: Config): string {
  return join(config.paths.home, "data", "usage.jsonl");
}

export function costOf({ usage, cache }: Finish, { input_price, output_price }: ModelSettings): number | null {
  if (!usage || (input_price === undefined && output_price === undefined)) return null;
  const { read, written } = cache ?? { read: 0, written: 0 };
  const input = usage.inputTokens + read * (CACHE_READ - 1) + written * (CACHE_WRITE - 1);
  return (input * (input_price ?? 0) + usage.outputTokens * (output_price ?? 0)) / 1e6;
}

export function logCall(config: Config, call: Call): void {
  const file = logFile(config);
  mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
  // One short append, so that the lines of processes that run at once do not mix.
  const line = JSON.stringify({ format: FORMAT, at: new Date().toISOString(), index: config.index, ...call });
  appendFileSync(file, `${line}\n`, { mode: 0o600 });
}

/** All calls made from this home, the most used model first. */
export function sumUsage(config: Config): UsageReport {
  const nothing: UsageSum = { calls: 0, inputTokens: 0, outputTokens: 0, cost: null };
  const total = { ...nothing };
  const models = new Map<string, UsageReport["models"][number]>();
  for (const { provider, model, ...call } of readCalls(logFile(config))) {
    const key = `${provider}:${model}`;
    const ofModel = models.get(key) ?? { provider, model, ...nothing };
    models.set(key, ofModel);
    for (const sum of [total, ofModel]) {
      sum.calls += 1;
      sum.inputTokens += call.inputTokens;
      sum.outputTokens += call.outputTokens;
      if (typeof call.cost === "number") sum.cost = (sum.cost ?? 0) + call.cost;
    }
  }
  return { ...total, models: [...models.values()].sort((a, b) => b.calls - a.calls) };
}

/** A line that a newer version wrote is passed over. */
function readCalls(file: string): Call[] {
  const calls = readJsonLines<Call & { format: number }>(file);
  return calls.filter((call) => call.format === FORMAT && Number.isFinite(call.inputTokens + call.outputTokens));
}
