import type { Collection } from "./collections.ts";
import type { Config } from "./config.ts";
import type { Vouched } from "./host/watch.ts";
import type { DataStore } from "./store/data.ts";
import type { Store } from "./store/store.ts";
import type { Notice } from "./types.ts";

/** One open index with its settings: what every pipeline is handed. */
export type Workspace = {
  config: Config;
  store: Store;
  data: DataStore;
  /** It holds only what the user handed over for this question, so no question is beside its point. */
  adhoc?: true;
  /** Set inside the host, which need not ask itself through its socket what it has seen of the folders. */
  vouch?(all: Collection[]): Promise<Vouched>;
  notify(notice: Notice): void;
};
