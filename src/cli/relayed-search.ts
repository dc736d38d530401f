/** Runs a relayed `search` in the host, whose code is compiled and whose index is open. */

import type { RelayHandler } from "../host/host.ts";
import { loadConfig } from "../settings/config.ts";
import type { Notice } from "../types.ts";
import { GLOBAL_FLAGS, parseArguments } from "./args.ts";
import { ORDER_FLAGS, SEARCH_FLAGS } from "./query-flags.ts";
import { isShownAt } from "./screen.ts";
import { FORMAT_FLAG, runSearch } from "./search-report.ts";
import { jsonFor } from "./text.ts";

/** Any other flag is a usage error here, and so leaves the command to its own process. */
const { rerank, expand, hyde, ...PLAIN_FLAGS } = SEARCH_FLAGS;
const FLAGS = {
  ...PLAIN_FLAGS,
  sort: ORDER_FLAGS.sort,
  format: FORMAT_FLAG,
  json: GLOBAL_FLAGS.json,
  index: GLOBAL_FLAGS.index,
};
/** More hits than this would keep the host from its other callers. */
const MOST_HITS = 200;

export const searchInHost: RelayHandler = async ({ argv, home, env, display }, serviceFor, signal) => {
  const { words, values } = parseArguments(argv, FLAGS);
  const { json, format, index, top = 0 } = values;
  if ((json && format) || top > MOST_HITS) return null;
  const config = loadConfig({ home: env.BRAIN_HOME ? home : undefined, index, env });
  const { settings } = config;
  if (config.problems.length > 0) return null;
  const notices: Notice[] = [];
  const service = (await serviceFor(config))?.for({ notify: (notice) => void notices.push(notice) });
  if (!service || (await service.collections()).length === 0) return null;
  const collection = values.collection && (await service.withInnerCollections(values.collection));
  const flags = {
    ...values,
    collection,
    rerank: false,
    expand: false,
    hyde: false,
    regex: false,
    exact: false,
    offset: undefined,
  };
  const { result, render } = await runSearch(service, words.join(" ").trim(), flags, { display, json, signal });
  const text = json ? jsonFor(result, display) : render();
  return {
    output: text && `${text}\n`,
    notices: notices.filter((notice) => isShownAt(settings["log.level"], notice)),
  };
};
