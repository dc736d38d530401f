/** Fetches an address that the user gave, within limits on redirects, size and time. */

import { isLoopback } from "../endpoints/endpoint.ts";
import { BrainError, errorMessage } from "../errors.ts";
import { extensionOf, extensionOfMediaType, formatOf } from "../formats/formats.ts";
import { sniffExtension } from "../formats/sniff.ts";
import { MEGABYTE, pastLimit } from "../formats/unreadable.ts";
import { decoded } from "../platform/decoded.ts";
import { VERSION } from "../platform/version.ts";
import { anySignal } from "../platform/waiting.ts";
import type { Config } from "../settings/config.ts";
import { readStream } from "./read-file.ts";

/**
 * Sees each address before it is contacted, those of redirects too, and throws to refuse it. If it returns an IP
 * address, the connection goes there, so that the name cannot come to mean another after the check.
 */
export type AddressCheck = (url: URL) => Promise<string | undefined>;

export type Validators = { etag?: string; lastModified?: string };
export type FetchOptions = { check?: AddressCheck; signal?: AbortSignal };
export type Fetched = Validators & { bytes: Uint8Array; extension: string; charset?: string };

const REDIRECTS = new Set([301, 302, 303, 307, 308]);

export function fetchUrl(config: Config, address: string, options?: FetchOptions): Promise<Fetched>;
/** Null when the server says that nothing has changed since `known`. */
export function fetchUrl(
  config: Config,
  address: string,
  options: FetchOptions,
  known: Validators,
): Promise<Fetched | null>;
export async function fetchUrl(
  config: Config,
  address: string,
  options: FetchOptions = {},
  known: Validators = {},
): Promise<Fetched | null> {
  const seconds = config.settings["limits.fetch_seconds"];
  const timeout = AbortSignal.timeout(seconds * 1000);
  const signal = anySignal(timeout, options.signal);
  try {
    let url = new URL(address);
    for (let redirects = 0; redirects <= config.settings["limits.redirects"]; redirects++) {
      const response = await request(config, url, known, { ...options, signal });
      const next = REDIRECTS.has(response.status) && response.headers.get("location");
      if (response.ok) return await receive(config, url, response);
      await response.body?.cancel();
      if (response.status === 304 && (known.etag || known.lastModified)) return null;
      if (!next) throw failure(address, `the server answered ${response.status} ${response.statusText}`.trim());
      url = new URL(next, url);
    }
    throw failure(
      address,
      `it redirects more often than the setting limits.redirects allows (${config.settings["limits.redirects"]})`,
    );
  } catch (error) {
    options.signal?.throwIfAborted();
    if (error instanceof BrainError) throw error;
    throw failure(
      address,
      timeout.aborted
        ? `it took longer than the setting limits.fetch_seconds allows (${seconds})`
        : errorMessage(error),
    );
  }
}

/** The last part of an address's path, or else its host: what its document is called. */
export function nameOfUrl(address: string): string {
  const url = new URL(address);
  const last = url.pathname.split("/").findLast(Boolean) ?? url.hostname;
  return decoded(last)
    .replace(/[/\p{Cc}]/gu, "-")
    .slice(0, 200)
    .toWellFormed();
}

function failure(address: string, cause: string): BrainError {
  const message = `${address.replace(/\/\/[^/@]*@/, "//")} could not be fetched: ${cause.replace(/[.?]$/, "")}.`;
  return new BrainError("fetch-failed", { message, fix: "check the address and the network" });
}

async function request(
  config: Config,
  url: URL,
  known: Validators,
  { check, signal }: FetchOptions,
): Promise<Response> {
  // Bun's fetch would also open `file:` and `s3:` addresses.
  if (url.protocol !== "http:" && url.protocol !== "https:") throw failure(url.href, "only http and https are read");
  if (config.settings.offline && !isLoopback(url.href)) {
    throw new BrainError("fetch-failed", {
      message: `${url.host} was not contacted, since brain is set to be offline.`,
      fix: "unset BRAIN_OFFLINE",
    });
  }
  const pinned = await check?.(url);
  const target = new URL(url);
  if (pinned) target.hostname = pinned.includes(":") ? `[${pinned}]` : pinned;
  const headers = {
    "user-agent": `brain/${VERSION}`,
    accept: "text/html, application/pdf, text/*;q=0.9, */*;q=0.5",
    ...(pinned && { host: url.host }),
    ...(known.etag && { "if-none-match": known.etag }),
    ...(known.lastModified && { "if-modified-since": known.lastModified }),
  };
  const tls = pinned && url.protocol === "https:" ? { serverName: url.hostname } : undefined;
  return fetch(target, { headers, tls, signal, redirect: "manual", ...(isLoopback(target.href) && { proxy: false }) });
}

async function receive({ settings }: Config, url: URL, response: Response): Promise<Fetched> {
  const { headers, body } = response;
  const name = url.origin + url.pathname;
  if (Number(headers.get("content-length")) > settings["limits.file_mb"] * MEGABYTE) {
    await body?.cancel();
    throw pastLimit("is larger", "limits.file_mb", settings).named(name);
  }
  const bytes = await readStream(body, settings, name);
  const type = headers.get("content-type") ?? "";
  const [sniffed, named] = [sniffExtension(bytes), extensionOf(url.pathname)];
  // Servers label PDFs and Office files carelessly, and the bytes of those cannot be mistaken.
  const certain = sniffed === "html" ? undefined : sniffed;
  return {
    bytes,
    extension: certain ?? extensionOfMediaType(type) ?? (formatOf(named) ? named : (sniffed ?? "txt")),
    charset: /charset="?([\w-]+)/i.exec(type)?.[1],
    etag: headers.get("etag") ?? undefined,
    lastModified: headers.get("last-modified") ?? undefined,
  };
}
