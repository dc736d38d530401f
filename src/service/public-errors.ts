/** Failures as a client is told them. Messages of the system and of providers may name files of this machine. */

import type { ErrorJson } from "../errors.ts";
import { toBrainError } from "../errors.ts";

/** An absolute path, quoted or bare. The path of a web address follows its host, and is not matched. */
const LOCAL_PATH = /(["'])\/[^"'\n]+\1|(?<![^\s(=[])\/(?:[^\s/]+\/)+[^\s),;]*/g;

export function publicError(cause: unknown): ErrorJson {
  const { code, message, fix } = toBrainError(cause);
  if (code === "internal") return { code, message: "Something went wrong in brain; its log says what.", fix: null };
  return withoutPaths({ code, message, fix });
}

export function withoutPaths({ code, message, fix }: ErrorJson): ErrorJson {
  // These only repeat what the guest asked for.
  if (code === "usage" || code === "not-found") return { code, message, fix: null };
  return { code, message: message.replace(LOCAL_PATH, "…"), fix: fix?.replace(LOCAL_PATH, "…") ?? null };
}
