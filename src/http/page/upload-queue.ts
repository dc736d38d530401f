/**
 * One queue of uploads for the whole page, sent one at a time. A reload loses the files, which only the reader can pick
 * again, but not the list of those that did not arrive.
 */
import type { Job } from "../shapes.ts";
import { me, refreshCollections } from "./account.ts";
import { api, upload } from "./api.ts";
import { documentsChanged } from "./changes.ts";
import { ApiError, codeOf, explainUpload } from "./failures.ts";
import { pause, Store } from "./state.ts";

export type Picked = { file: File; path: string };

export type Upload = {
  collection: string;
  path: string;
  /** `exists`: the reader is asked before it replaces another. `skipped`: they said no. */
  state: "waiting" | "sending" | "indexing" | "done" | "failed" | "exists" | "skipped";
  /** Gone once it has arrived, or the page was reloaded. */
  file?: File;
  replace?: boolean;
  /** The share that has been sent. */
  sent?: number;
  job?: string;
  isPrivate?: boolean;
  problem?: string;
};

const STORAGE_KEY = "brain.uploads";
const LONGEST_POLL_MS = 2000;
const RETRY_MS = 3000;
const RELOADED = "It had not been sent when the page was closed. Choose it again.";
/** The file is not at fault, so it is kept for another attempt. */
const PASSING = ["unreachable", "draining", "database-unavailable", "disk-full", "internal", "unauthorized"];

export const uploads = new Store<Upload[]>([]);
let isWorking = false;

export function isActive({ state }: Upload): boolean {
  return state === "waiting" || state === "sending" || state === "indexing";
}

export function canRetry({ state, file, job }: Upload): boolean {
  return state === "failed" && (file !== undefined || job !== undefined);
}

export function hasUnsentFiles(): boolean {
  return uploads.value.some(({ file }) => file);
}

export function change(items: Upload[], changes: Partial<Upload>): void {
  for (const item of items) Object.assign(item, changes);
  uploads.set([...uploads.value]);
  if (changes.state === "waiting") void work();
}

/** A folder of hundreds of files meets the server's rate limit, which only asks for patience. */
async function patiently<T>(request: () => Promise<T>): Promise<T> {
  for (;;) {
    try {
      return await request();
    } catch (error) {
      if (!["too-many-requests", "queue-full"].includes(codeOf(error))) throw error;
      await pause(RETRY_MS);
    }
  }
}

async function submit(item: Upload, file: File): Promise<Job> {
  const opening = await file
    .slice(0, 1024)
    .text()
    .catch(() =>
      Promise.reject(
        new ApiError({ code: "file", message: "It has changed or gone since it was chosen. Choose it again." }),
      ),
    );
  if (file.size <= 1024 && opening.trim() === "")
    throw new ApiError({ code: "file", message: "It is empty, so it was not uploaded." });
  const { uploadBytes } = me.value!;
  const limit = { setting: "serve.upload_mb", value: uploadBytes / 2 ** 20 };
  if (file.size > uploadBytes) throw new ApiError({ code: "too-large", limit });
  const form = new FormData();
  form.set("file", file);
  for (const [name, value] of Object.entries({ path: item.path, replace: item.replace ?? false, requireText: true }))
    form.set(name, String(value));
  return patiently(() => upload(item.collection, form, (sent) => change([item], { sent })));
}

async function send(item: Upload): Promise<void> {
  try {
    change([item], { state: "sending", sent: 0, problem: undefined });
    const id = item.job ?? (await submit(item, item.file!)).id;
    change([item], { state: "indexing", job: id, file: undefined, sent: 1 });
    let job: Job | undefined;
    for (let wait = 30; !job?.finished; wait = Math.min(wait * 2, LONGEST_POLL_MS)) {
      await pause(wait);
      job = await patiently(() => api<Job>("GET", `jobs/${id}`));
    }
    if (job.error) change([item], { state: "failed", job: undefined, problem: explainUpload(job.error) });
    else change([item], { state: "done", problem: job.warning, isPrivate: job.private && !me.value?.includePrivate });
  } catch (error) {
    if (codeOf(error) === "document-exists") return change([item], { state: "exists" });
    const kept = PASSING.includes(codeOf(error)) ? {} : { file: undefined, job: undefined };
    change([item], { state: "failed", problem: explainUpload(error), ...kept });
  }
}

async function work(): Promise<void> {
  if (isWorking) return;
  isWorking = true;
  const next = (): Upload | undefined => uploads.value.find(({ state }) => state === "waiting");
  for (let item = next(); item; item = next()) await send(item);
  isWorking = false;
  documentsChanged();
  // Nobody asked for this, so a failure is left to the screen that next needs the list.
  await refreshCollections().catch(() => {});
}

/** A file that is chosen again takes the place of its earlier attempt. */
export function enqueue(collection: string, picked: Picked[]): void {
  const paths = new Set(picked.map(({ path }) => path));
  const isFresh = uploads.value.every(({ state }) => state === "done" || state === "skipped");
  const kept = isFresh
    ? []
    : uploads.value.filter((item) => isActive(item) || item.collection !== collection || !paths.has(item.path));
  uploads.set([...kept, ...picked.map((each): Upload => ({ ...each, collection, state: "waiting" }))]);
  void work();
}

export function resumeUploads(): void {
  const saved: Upload[] = JSON.parse(sessionStorage.getItem(STORAGE_KEY) ?? "[]");
  uploads.set(saved.map((item) => (item.job && item.state !== "done" ? { ...item, state: "waiting" } : item)));
  if (uploads.value.some(isActive)) void work();
}

addEventListener("beforeunload", (event) => me.value && hasUnsentFiles() && event.preventDefault());
addEventListener("pagehide", () => {
  const saved = uploads.value.map(({ file, ...item }) =>
    file ? { ...item, state: "failed", problem: RELOADED } : item,
  );
  if (me.value) sessionStorage.setItem(STORAGE_KEY, JSON.stringify(saved));
});
