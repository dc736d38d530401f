/** Where a source is, from the path or address that a user typed. */

import { accessSync, constants, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { BrainError, errorCode, errorMessage, usageError } from "../errors.ts";
import type { Config } from "../settings/config.ts";
import type { Collection } from "../store/collections.ts";
import { agentFolderName } from "./agent-folders.ts";

export type Place = Pick<Collection, "kind"> & { root: string; names: string[] };

export function isUrl(source: string): boolean {
  return /^https?:\/\//i.test(source);
}

export function urlPlace(source: string): Place {
  const url = URL.parse(source);
  if (!url) throw usageError(`"${source}" is not a valid address.`);
  url.hash = "";
  const host = url.hostname.replace(/^www\./, "");
  const page = url.pathname
    .split("/")
    .findLast(Boolean)
    ?.replace(/\.\w+$/, "");
  return { kind: "url", root: url.href, names: page ? [`${host}-${page}`] : [host] };
}

export function diskPlace({ env }: Config, source: string): Place {
  if (source === "") throw usageError("The path is empty.");
  const root = resolve(/^~(\/|$)/.test(source) && env.HOME ? join(env.HOME, source.slice(1)) : source);
  try {
    accessSync(root, constants.R_OK);
    const isFolder = statSync(root).isDirectory();
    const name = isFolder ? basename(root) : basename(root).replace(/(?<=.)\.\w+$/, "");
    const agents = isFolder ? agentFolderName(env, root) : undefined;
    return {
      kind: isFolder ? "folder" : "file",
      root,
      names: agents ? [agents] : [name, `${basename(dirname(root))}-${name}`],
    };
  } catch (cause) {
    if (errorCode(cause) === "ENOENT" || errorCode(cause) === "ENOTDIR") {
      const message = `There is no file or folder at ${source}${root === source ? "" : ` (${root})`}.`;
      throw new BrainError("path-not-found", { message, fix: "check the path", cause });
    }
    const message = `${root} cannot be read (${errorMessage(cause)}).`;
    throw new BrainError("access-denied", { message, fix: "check its permissions", cause });
  }
}
