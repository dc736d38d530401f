/** Draws secrets in place of their placeholders. They go in after rendering, so no value is read as Markdown. */
import { PLACEHOLDER } from "../../document/secrets/redact.ts";
import { plain } from "../text.ts";

/** A terminal makes a link of an address, and one click would send off a value that a planted note had put there. */
const ADDRESS =
  /\]\([^)]*\)?|<\w+:[^>]*>|[^\s\]]*(?::\/\/|www\.|mailto:|\w\\?[.:]\S*[/?#]|&#|REDACTED_[a-z]{6}[.@][a-z\d])\S*/gi;
const CHOSEN = /REDACTED:([a-z]{6})/g;

/** Marks those of a line that are to be shown. */
export function chooseSecrets(line: string): string {
  if (!line.includes("REDACTED")) return line;
  const pattern = new RegExp(`${ADDRESS.source}|(${PLACEHOLDER.source})`, "gi");
  return line
    .replace(/REDACTED(?::|\\_)(?=[a-z]{6})/g, "REDACTED_")
    .replace(pattern, (all, own) => (own ? all.replace("_", ":") : all));
}

export function showSecrets(row: string, values: Map<string, string>): string {
  return row.replace(CHOSEN, (_, letters) => plain(values.get(`REDACTED_${letters}`) ?? `REDACTED_${letters}`));
}
