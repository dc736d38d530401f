import { existsSync } from "node:fs";
import type { SearchOptions } from "../requests.ts";
import type { Workspace } from "../workspace.ts";
import { callRunningHost } from "./client.ts";
import { currentBuild, hostSocket } from "./protocol.ts";
import type { SearchOutput } from "./search.ts";

/** More hits than this would keep the host from its other callers. */
const MOST_HITS = 200;
const GRACE_MS = 1500;

/** A running host's result for a plain search. Null, whatever the reason, means that the caller must search by itself. */
export async function searchInHost(
  { config, notify }: Pick<Workspace, "config" | "notify">,
  query: string,
  { signal, ...options }: SearchOptions,
  room: number,
): Promise<SearchOutput> {
  const { settings, paths } = config;
  const plain = !options.rerank && !options.expand && !options.hyde && (options.limit ?? 0) <= MOST_HITS;
  if (!plain || !settings["search.in_host"] || settings["database.url"]) return null;
  const patience = new AbortController();
  const timer = setTimeout(() => patience.abort(), settings["fresh.budget_ms"] + GRACE_MS);
  signal?.addEventListener("abort", () => patience.abort());
  try {
    if (!existsSync(hostSocket(paths.home))) return null;
    const input = { query, options, room, zone: new Date().getTimezoneOffset(), build: currentBuild(false) };
    const reply = await callRunningHost({ config }, "search", input, { signal: patience.signal });
    for (const notice of reply?.notices ?? []) notify(notice);
    return reply;
  } catch {
    signal?.throwIfAborted();
    return null;
  } finally {
    clearTimeout(timer);
  }
}
