/** How does this index stand? It reads the index and lists the folders, and changes neither. */

import { type ErrorJson, toBrainError } from "../errors.ts";
import { type EmbeddingStatus, embeddingStatus } from "../indexing/pace.ts";
import { planCollection } from "../indexing/plan.ts";
import { isNotable, type SkippedFile, skippedFiles } from "../indexing/skipped.ts";
import { sizeOf } from "../platform/files.ts";
import { VERSION } from "../platform/version.ts";
import { type PrivacyStatus, privacyStatus } from "../privacy/status.ts";
import { chooseProvider } from "../providers/choose.ts";
import { sumUsage, type UsageReport } from "../providers/usage.ts";
import type { Config } from "../settings/config.ts";
import { type ListedSetting, listSettings } from "../settings/listing.ts";
import { type Collection, findCollections } from "../store/collections.ts";
import type { Counts } from "../store/store.ts";
import { type DatabaseStatus, databaseStatus } from "../store/workers.ts";
import type { Workspace } from "../store/workspace.ts";
import { type DownloadStatus, downloadsUnderWay } from "./downloads.ts";

/** Files that differ from the index. The next search or `brain index` takes them in. */
export type Drift = { added: number; changed: number; removed: number };

export type CollectionStatus = Pick<Collection, "name" | "kind" | "root" | "embed"> &
  Counts & {
    drift: Drift;
    /** Why its folder cannot be read now; null when it can. */
    unreachable: { message: string; fix: string } | null;
  };

export type Status = Counts & {
  version: string;
  index: string;
  /** The model whose vectors searches use; null until something is embedded. */
  embedder: string | null;
  /** Files not yet indexed, and passages not yet embedded. */
  pending: { files: number; passages: number };
  /** How much is left to embed and how long that takes; null when nothing is. */
  embedding: EmbeddingStatus | null;
  /** The models that are being fetched now. */
  downloads: DownloadStatus[];
  collections: CollectionStatus[];
  /** Files left out because of a problem, and how many more a rule leaves out. */
  skipped: SkippedFile[];
  excluded: number;
  /** The index's size on disk. */
  bytes: number;
  /** Where an index in Postgres is, with its workers and jobs; null for SQLite. */
  database: DatabaseStatus | null;
  /** How many notes are private, and how many each rule covers. */
  privacy: PrivacyStatus;
  /** Who would write an answer. With an `error`, `ask` would fail. */
  provider: { name: string | null; model: string | null; remote: boolean; error: ErrorJson | null };
  /** Every model call made from this home, by any index. */
  usage: UsageReport;
  paths: Config["paths"];
  /** The settings that are not at their defaults, secrets masked. */
  settings: ListedSetting[];
};

export async function status(workspace: Workspace): Promise<Status> {
  const { config, store, data } = workspace;
  const all = await findCollections(data);
  const examined: Examined[] = [];
  for (const collection of all) examined.push(await examine(workspace, collection, all));
  const collections = examined.map(({ summary }) => summary);
  const leftOut = examined.flatMap(({ skipped }) => skipped);
  const skipped = leftOut.filter(isNotable);
  const embedder = await store.embedder();
  const database = await databaseStatus(store);
  const sum = (count: (each: CollectionStatus) => number): number =>
    collections.reduce((total, each) => total + count(each), 0);
  return {
    version: VERSION,
    index: config.index,
    ...(await store.counts({})),
    embedder,
    pending: {
      files: sum(({ drift }) => drift.added + drift.changed),
      passages: sum(({ embed, passages, embedded }) => (embed ? passages - embedded : 0)),
    },
    embedding: await embeddingStatus(workspace),
    downloads: downloadsUnderWay(config),
    collections,
    skipped,
    excluded: leftOut.length - skipped.length,
    database,
    bytes: database?.bytes ?? sizeOf(config.paths.index) + sizeOf(`${config.paths.index}-wal`),
    privacy: await privacyStatus(workspace),
    provider: await whoAnswers(config),
    usage: sumUsage(config),
    paths: config.paths,
    settings: listSettings(config).filter(({ origin }) => origin !== "default"),
  };
}

type Examined = { summary: CollectionStatus; skipped: SkippedFile[] };

async function examine(workspace: Workspace, collection: Collection, all: Collection[]): Promise<Examined> {
  const { name, kind, root, embed } = collection;
  const outcome = kind === "folder" || kind === "file" ? await planCollection(workspace, collection, all) : null;
  const plan = outcome && "read" in outcome ? outcome : null;
  const changed = plan?.read.filter(({ known }) => known).length ?? 0;
  return {
    summary: {
      ...{ name, kind, root, embed },
      ...(await workspace.store.counts({ collections: [name] })),
      drift: { added: (plan?.read.length ?? 0) - changed, changed, removed: plan?.remove.length ?? 0 },
      unreachable: outcome && "message" in outcome ? { message: outcome.message, fix: outcome.fix } : null,
    },
    skipped: skippedFiles(name, plan?.listing.leftOut ?? [], await workspace.store.skipped(name)),
  };
}

async function whoAnswers(config: Config): Promise<Status["provider"]> {
  try {
    const provider = await chooseProvider({ config, notify() {} });
    return {
      name: provider?.name ?? "extractive",
      model: provider?.model ?? null,
      remote: !!provider?.remote,
      error: null,
    };
  } catch (error) {
    return { name: null, model: null, remote: false, error: toBrainError(error).toJSON() };
  }
}

export { idleRules } from "../privacy/status.ts";
