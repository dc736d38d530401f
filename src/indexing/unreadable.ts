import { BrainError } from "../errors.ts";
import type { Settings } from "../settings/all.ts";

export const MEGABYTE = 1024 * 1024;

/** Why one document cannot be indexed. `reason` follows its name: "a.pdf: needs a password". */
export class Unreadable extends BrainError {
  constructor(
    code: string,
    readonly reason: string,
    name = "The document",
  ) {
    super(code, { message: `${name}: ${reason}.` });
  }
}

export type LimitKey = Extract<keyof Settings, `limits.${string}`>;
export type Limits = Pick<Settings, LimitKey>;

export function pastLimit(what: string, key: LimitKey, limits: Limits): Unreadable {
  return new Unreadable("past-limit", `${what} than the setting ${key} allows (${limits[key]})`);
}
