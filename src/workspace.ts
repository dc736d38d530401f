import type { Config } from "./config.ts";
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
  notify(notice: Notice): void;
};
