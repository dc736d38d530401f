import { isGenerated } from "../document/generated.ts";
import { BrainError } from "../errors.ts";
import type { Settings } from "../settings/all.ts";
import type { Config } from "../settings/config.ts";

export const MEGABYTE = 1024 * 1024;

/** Why one document cannot be indexed. `reason` follows its name: "a.pdf needs a password". */
export class Unreadable extends BrainError {
  constructor(
    code: string,
    readonly reason: string,
    name = "The document",
  ) {
    super(code, { message: `${name} ${reason}.` });
  }

  named(name: string): Unreadable {
    return new Unreadable(this.code, this.reason, name);
  }
}

export type LimitKey = Extract<keyof Settings, `limits.${string}`>;
export type Limits = Pick<Settings, LimitKey>;

let limitKeys: LimitKey[] | undefined;

export function limitsOf({ settings }: Config): Limits {
  limitKeys ??= Object.keys(settings).filter((key): key is LimitKey => key.startsWith("limits."));
  return Object.fromEntries(limitKeys.map((key) => [key, settings[key]])) as Limits;
}

export function pastLimit(what: string, key: LimitKey, limits: Limits): Unreadable {
  return new Unreadable("past-limit", `${what} than the setting ${key} allows (${limits[key]})`);
}

export function checkTextSize(size: number, limits: Limits): void {
  if (size > limits["limits.text_mb"] * MEGABYTE) throw pastLimit("holds more text", "limits.text_mb", limits);
}

export function refuseGenerated(text: string): void {
  if (isGenerated(text)) throw new Unreadable("generated", "was written by brain");
}
