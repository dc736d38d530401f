import type { CustomModels } from "../custom-models.ts";
import type { Config } from "../settings/config.ts";
import type { Notice } from "../types.ts";
import type { Collection } from "./collections.ts";
import type { DataStore } from "./data.ts";
import type { Scope, Store } from "./store.ts";

/** `listings` has the fingerprint of each collection that the host has watched without a gap. `isBusy`: it is indexing. */
export type Watched = { listings: Record<string, string>; isBusy: boolean };

/** `hidden` from the audience; `local`, shown to them but sent to no remote model; or `shared` with remote models too. */
export type Exposure = "hidden" | "local" | "shared";

/** Who an index was opened for. A client is a token or an agent, and is not told this machine's paths. */
export type Audience = { privateNotes: Exposure; secrets: Exposure; isClient?: true };

/** One open index with its settings: what every pipeline is handed. */
export type Workspace = {
  config: Config;
  store: Store;
  data: DataStore;
  audience: Audience;
  /** It contains only what the user handed over for this question, so no question is beside its point. */
  adhoc?: true;
  /** Bounds every call, whatever its own filters: those of a question, for the calls that its model makes. */
  within?: Scope;
  /** Set inside the host, which need not ask itself through its socket what it has seen of the folders. */
  watchedFingerprints?(all: Collection[]): Promise<Watched>;
  /** A program's own models, which stand in for those of the settings. */
  custom?: CustomModels;
  /** Is told what each call of a provider cost, in dollars, where its model has a price. */
  onCost?(call: { provider: string; model: string; cost: number }): void;
  notify(notice: Notice): void;
};
