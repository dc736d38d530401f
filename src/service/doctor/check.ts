export type Status = "ok" | "warn" | "fail" | "skipped";

export type Finding = { status: Status; message: string; fix?: string | null };

/** Stable, and in the order in which they are shown. */
export const CHECK_IDS = [
  "config",
  "index",
  "collections",
  "privacy",
  "core",
  "sqlite-vec",
  "engine",
  "embedder",
  "reranker",
  "reader",
  "checker",
  "profile",
  "provider",
  "ollama",
] as const;

export type CheckId = (typeof CHECK_IDS)[number];
export type Check = { id: CheckId } & Required<Finding>;
