import { isGenerated } from "../document/generated.ts";
import { BrainError } from "../errors.ts";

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

export type LimitKey =
  `limits.${"file_mb" | "text_mb" | "mailbox_mb" | "mailbox_text_mb" | "line_mb" | "unpacked_mb" | "pages" | "nesting" | "parse_seconds" | "parse_memory_mb" | "fetch_seconds" | "redirects"}`;
export type Limits = Record<LimitKey, number>;

export function pastLimit(what: string, key: LimitKey, limits: Limits): Unreadable {
  return new Unreadable("past-limit", `${what} than the setting ${key} allows (${limits[key]})`);
}

export function checkTextSize(size: number, limits: Limits): void {
  if (size > limits["limits.text_mb"] * MEGABYTE) throw pastLimit("contains more text", "limits.text_mb", limits);
}

const MOST_NAMED = 3;

/** For `Extracted.unread`. Each problem names a part, and says what is wrong with it. */
export function unreadParts(problems: string[], count = problems.length): string | undefined {
  const named = problems
    .slice(0, MOST_NAMED)
    .map((each) => each.replace(/ has parts that were not read \((.*)\)$/s, ": $1"));
  const more = count > named.length ? [`${count - named.length} more`] : [];
  return count > 0 ? `has parts that were not read (${[...named, ...more].join("; ")})` : undefined;
}

export function refuseGenerated(text: string): void {
  if (isGenerated(text)) throw new Unreadable("generated", "was written by brain");
}
