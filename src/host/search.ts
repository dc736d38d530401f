/** Runs a relayed `search` in the host, whose code is compiled and whose index is open. */
import { statSync } from "node:fs";
import { GLOBAL_FLAGS, parseArguments } from "../cli/args.ts";
import { formsOf } from "../cli/hit-formats.ts";
import { linksFor } from "../cli/links.ts";
import { SEARCH_FLAGS, searchOptions } from "../cli/query-flags.ts";
import { isShownAt } from "../cli/screen.ts";
import { FORMAT_FLAG, listHits, remarksOn } from "../cli/search-report.ts";
import { textWidth } from "../cli/streams.ts";
import { palette, toJson } from "../cli/text.ts";
import { findCollections } from "../collections.ts";
import { type Config, type Env, loadConfig } from "../config.ts";
import { withInnerCollections } from "../indexing/nesting.ts";
import { isFileName } from "../models/resolve.ts";
import { search } from "../search/search.ts";
import type { Notice } from "../types.ts";
import type { Workspace } from "../workspace.ts";
import type { Host } from "./handlers.ts";
import { workspaceFor } from "./open-indexes.ts";
import type { RelayRequest } from "./protocol.ts";
import { vouch } from "./watch.ts";

/** What the command prints. Null when it had better search by itself, which also gives every error its usual form. */
export type Relayed = { output: string; notices: Notice[] } | null;

/** Any other flag is a usage error here, and so leaves the command to its own process. */
const { rerank, expand, hyde, ...PLAIN_FLAGS } = SEARCH_FLAGS;
const FLAGS = { ...PLAIN_FLAGS, format: FORMAT_FLAG, json: GLOBAL_FLAGS.json, index: GLOBAL_FLAGS.index };
/** More hits than this would keep the host from its other callers. */
const MOST_HITS = 200;

function zoneOf({ TZ }: Env): string {
  const system = statSync("/etc/localtime", { throwIfNoEntry: false });
  return `${TZ} ${system?.ino} ${system?.mtimeMs}`;
}

/** The time zone decides what "yesterday" means, and a process keeps the one that it started in. */
const OWN_ZONE = zoneOf(process.env);

/** The host has another working folder. */
function hasRelativePath(env: Env): boolean {
  const embedder = isFileName(env.BRAIN_EMBEDDER ?? "") ? env.BRAIN_EMBEDDER : "";
  const paths = [env.BRAIN_CONFIG, env.BRAIN_HISTORY_DIR, env.BRAIN_MODELS_DIR, env.XDG_STATE_HOME, embedder];
  return paths.some((path) => path && !/^~?\//.test(path));
}

export async function searchFor(
  { argv, home, env, display }: RelayRequest,
  host: Host,
  signal: AbortSignal,
  onConfig: (config: Config) => void,
): Promise<Relayed> {
  const { words, values } = parseArguments(argv, FLAGS);
  const { json, format, index, top = 0 } = values;
  if ((json && format) || top > MOST_HITS || hasRelativePath(env) || zoneOf(env) !== OWN_ZONE) return null;
  const config = loadConfig({ home: env.BRAIN_HOME ? home : undefined, index, env });
  const { settings } = config;
  if (!settings["search.in_host"] || settings["database.url"] || config.problems.length > 0) return null;
  onConfig(config);
  const notices: Notice[] = [];
  const workspace: Workspace = {
    ...(await workspaceFor(config)),
    config,
    notify: (notice) => void notices.push(notice),
    vouch: (all) => vouch(all, { config, host }),
  };
  if ((await findCollections(workspace.data)).length === 0) return null;
  const options = searchOptions({ ...values, rerank: false, expand: false, hyde: false });
  options.collections &&= await withInnerCollections(workspace.data, options.collections);
  const result = await search(workspace, words.join(" ").trim(), { ...options, signal });
  if (host.background.wasCutShort(config)) host.keepFor(host.background.embed(config));

  const colours = palette(display.columns !== null && !env.NO_COLOR);
  const look = { width: textWidth(config, display), link: await linksFor(workspace, display), colours };
  if (!json) notices.push(...remarksOn(result, options));
  const text = json
    ? toJson(result, display.isTerminal ? 2 : 0)
    : format
      ? formsOf(result)[format]()
      : listHits(result, look);
  return { output: text && `${text}\n`, notices: notices.filter((notice) => isShownAt(settings["log.level"], notice)) };
}
