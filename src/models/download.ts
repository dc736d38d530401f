/** Fetches a file so that only the whole, checked file ever has its name. An interrupted download is resumed. */

import { closeSync, createReadStream, fsyncSync, openSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { errorCode, errorMessage } from "../errors.ts";
import { sizeOf } from "../platform/files.ts";
import { backoff } from "../platform/retry.ts";
import { anySignal } from "../platform/waiting.ts";
import type { ModelContext } from "./resolve.ts";

export type Download = {
  url: string;
  /** What the progress line calls it. */
  label: string;
  bytes?: number;
  sha256?: string;
  /** How the file must begin, where no checksum may be known. */
  magic?: string;
  token?: string;
};

/** The server or the network is at fault, not this machine. */
export class DownloadError extends Error {
  constructor(
    message: string,
    readonly worthRetrying: boolean = false,
  ) {
    super(message);
  }
}

const RETRIES = { retries: 3, longestWaitMs: 2000 };

/** The caller holds a lock on `path`. */
export async function download(
  context: ModelContext,
  file: Download,
  path: string,
  signal?: AbortSignal,
): Promise<void> {
  const part = `${path}.part`;
  const mayRetry = backoff({ ...RETRIES, notify: context.notify, signal });
  for (;;) {
    try {
      const resumed = sizeOf(part) > 0;
      await transfer(context, file, part, signal);
      const flaw = await flawOf(file, part);
      if (!flaw) return renameSync(part, path);
      rmSync(part);
      // The fault may lie in what an earlier run left.
      throw new DownloadError(flaw, resumed);
    } catch (error) {
      signal?.throwIfAborted();
      if (errorCode(error) === "ENOSPC" || sizeOf(part) === 0) rmSync(part, { force: true });
      if (!(error instanceof DownloadError && error.worthRetrying)) throw error;
      if (!(await mayRetry(`${file.label}: ${error.message}`))) throw error;
    }
  }
}

async function flawOf({ sha256, magic }: Download, path: string): Promise<string | null> {
  if (sha256 && (await sha256Of(path)) !== sha256) return "the file does not match its checksum";
  return magic && (await Bun.file(path).slice(0, magic.length).text()) !== magic ? `it is not a ${magic} file` : null;
}

/** Adds the size and the checksum that Hugging Face tells, on its redirect to the file, of a file that is not pinned. */
export async function describeDownload(
  { config }: ModelContext,
  file: Download,
  signal?: AbortSignal,
): Promise<Download> {
  const timeout = AbortSignal.timeout(config.settings["download.timeout_seconds"] * 1000);
  const init = { method: "HEAD", redirect: "manual", signal: anySignal(signal, timeout) } as const;
  let response = await request(file, 0, init);
  // A renamed repository redirects within the site first.
  const moved = response.headers.get("location");
  if (moved && /^\/[^/\\]/.test(moved) && !response.headers.has("x-linked-size")) {
    response = await request({ ...file, url: new URL(moved, file.url).href }, 0, init);
  }
  const { ok, status, headers } = response;
  if (ok || status >= 400) refuseUnlessFile(response);
  const bytes = Number(headers.get("x-linked-size") ?? (ok && headers.get("content-length"))) || undefined;
  return { ...file, bytes, sha256: /[0-9a-f]{64}/.exec(headers.get("x-linked-etag") ?? "")?.[0] };
}

export async function sha256Of(path: string): Promise<string> {
  const hasher = new Bun.CryptoHasher("sha256");
  for await (const chunk of createReadStream(path, { highWaterMark: 1 << 20 })) hasher.update(chunk);
  return hasher.digest("hex");
}

async function transfer(context: ModelContext, file: Download, part: string, signal?: AbortSignal): Promise<void> {
  // Without a checksum, nothing would notice two halves of different files.
  let done = file.sha256 ? sizeOf(part) : 0;
  if (done > 0 && done === file.bytes) return;
  const stall = new AbortController();
  const patience = context.config.settings["download.timeout_seconds"];
  const timer = setTimeout(() => stall.abort(new Error(`nothing came for ${patience} s`)), patience * 1000);
  try {
    const response = await request(file, done, { signal: anySignal(signal, stall.signal) });
    if (response.status === 416) rmSync(part, { force: true });
    refuseUnlessFile(response);
    if (response.status !== 206) done = 0;
    const total = file.bytes ?? done + Number(response.headers.get("content-length"));
    const fd = openSync(part, done > 0 ? "a" : "w");
    try {
      for await (const chunk of chunksOf(response)) {
        timer.refresh();
        done += chunk.length;
        if (done > (file.bytes ?? Infinity)) {
          rmSync(part);
          throw new DownloadError(`the file is larger than the ${file.bytes} bytes expected`);
        }
        writeFileSync(fd, chunk);
        context.notify({ type: "progress", task: file.label, done, total: Math.max(total, done), unit: "bytes" });
      }
      fsyncSync(fd);
    } finally {
      closeSync(fd);
    }
    if (done >= total) return;
    // The server ended in good order, so its own copy is short and resuming would not help.
    rmSync(part);
    throw new DownloadError(`the server sent only ${done} of ${total} bytes`);
  } finally {
    clearTimeout(timer);
    stall.abort();
  }
}

async function request(file: Download, from: number, init: RequestInit): Promise<Response> {
  const headers: Record<string, string> = { "accept-encoding": "identity" };
  if (from > 0) headers.range = `bytes=${from}-`;
  // Bun drops this header when a redirect leaves the origin.
  if (file.token) headers.authorization = `Bearer ${file.token}`;
  try {
    return await fetch(file.url, { ...init, headers });
  } catch (error) {
    if (Object(error).name === "AbortError") throw error;
    throw new DownloadError(`the server cannot be reached (${errorMessage(error)})`, errorCode(error) === "ECONNRESET");
  }
}

function refuseUnlessFile({ ok, status, headers }: Response): void {
  if (!ok) {
    const reason = [status, headers.get("x-error-code")].filter(Boolean).join(" ");
    throw new DownloadError(`the server answered ${reason}`, status === 416 || status === 429 || status >= 500);
  }
  if (headers.get("content-type")?.startsWith("text/html")) {
    throw new DownloadError("the server sent a web page in place of the file");
  }
}

async function* chunksOf(response: Response): AsyncGenerator<Uint8Array> {
  try {
    for await (const chunk of response.body ?? []) yield chunk;
  } catch (error) {
    throw new DownloadError(`the connection broke (${errorMessage(error)})`, true);
  }
}
