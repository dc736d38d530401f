/** Runs the finder's searches, so that a key is never kept waiting by one. */
import { serveCalls } from "../../platform/thread.ts";
import type { SearchOptions } from "../../requests.ts";
import { Service } from "../../service/service.ts";
import type { Config } from "../../settings/config.ts";
import type { Hit } from "../../types.ts";

let service: Promise<Service> | undefined;

function opened(config: Config): Promise<Service> {
  service ??= Service.open(config);
  return service;
}

const CALLS = {
  findNotes: async ([config, typed, options]: [Config, string, SearchOptions]) =>
    (await opened(config)).finder.findNotes(typed, options),
  catchUp: async ([config, options]: [Config, SearchOptions]) =>
    (await opened(config)).finder.catchUpForFinder(options),
  viewNote: async ([config, hit, query]: [Config, Hit, string]) => (await opened(config)).finder.viewNote(hit, query),
};

export type FinderCalls = typeof CALLS;

serveCalls(CALLS);
