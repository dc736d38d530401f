/** What a mail program keeps beside the mail that it shows. */

import { existsSync } from "node:fs";
import { basename } from "node:path";
import type { Rule } from "./rule.ts";

/** The names that `mailRules` asks about. */
export const MAIL_MARKS = ["cur", "new", "Trash.msf"];

const BIN = /^(?:.*\.)?(?:Trash|Bin|Deleted (?:Items|Messages))$/i;
const DELETED = { code: "deleted", reason: "is deleted mail" };

/**
 * A Maildir's subfolders have hidden names, a message in `tmp` is still being delivered, and one with the flag `T` is
 * deleted. A bin is read only where the user has added that very folder.
 */
function maildirRule(absolute: string, prefix: string): Rule {
  return (path, name) => {
    const inside = path.slice(prefix.length);
    if ((prefix !== "" && BIN.test(basename(absolute))) || (/^\.[^/]+\/$/.test(inside) && BIN.test(name)))
      return DELETED;
    if (inside === "tmp/") return { code: "tooling", reason: "contains a program's own files" };
    if (/^cur\/.*[:;!]2,[A-Z]*T[A-Za-z]*$/.test(inside)) return DELETED;
    return /^\.[^/]+\/$/.test(inside) && existsSync(`${absolute}/${name}/cur`) ? "keep" : undefined;
  };
}

export function mailRules(absolute: string, prefix: string, has: (name: string) => boolean): Rule[] {
  if (has("cur") && has("new")) return [maildirRule(absolute, prefix)];
  // Thunderbird keeps a summary beside each mailbox.
  return has("Trash.msf")
    ? [(path) => (/^Trash(?:\.sbd\/)?$/.test(path.slice(prefix.length)) ? DELETED : undefined)]
    : [];
}
