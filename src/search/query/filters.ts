/** Takes `tag:x`, `path:x` and `ext:x` out of a query. They choose notes, as the filters of the same names do. */

import { fieldKey, tagKey } from "../../store/keys.ts";
import { type Condition, exactly, startingWith } from "../../store/labels.ts";

const FILTER = '(tag|path|ext|filetype):("[^"]+"|[^\\s"()]+)';
/** A phrase, which is skipped, or filters with `OR` between them. */
const FILTERS = new RegExp(`"[^"]*"|(?<![^\\s(])(-|NOT +)?(${FILTER}(?: +OR +${FILTER})*)`, "g");

function testsOf([, kind, written]: RegExpExecArray): Condition["anyOf"] {
  const value = written!.replaceAll('"', "");
  if (kind === "tag") return [exactly("tag", tagKey(value)), startingWith("tag", `${tagKey(value)}/`)];
  if (kind !== "path")
    return [{ pathContains: `.${value.replace(/^\*?\./, "")}`, atEnd: true }, exactly("field", fieldKey(kind!, value))];
  // The stores ignore the case of ASCII letters only. A record may have a field called `path`.
  const lower = value.toLowerCase();
  const spellings = new Set([value, lower, lower.replace(/(?<!\p{L})\p{L}/gu, (first) => first.toUpperCase())]);
  return [
    ...Array.from(spellings, (pathContains) => ({ pathContains })),
    startingWith("field", fieldKey("path", value)),
  ];
}

const MOST_FILTERS = 50;

export function liftFilters(query: string): { text: string; conditions: Condition[] } {
  const conditions: Condition[] = [];
  let count = 0;
  const rest = query.replace(FILTERS, (whole, not?: string, chain?: string) => {
    const filters = [...(chain ?? "").matchAll(new RegExp(FILTER, "g"))];
    count += filters.length;
    if (filters.length === 0 || count > MOST_FILTERS) return whole;
    conditions.push({ anyOf: filters.flatMap(testsOf), not: not !== undefined });
    return " ";
  });
  if (conditions.length === 0) return { text: query, conditions };
  return {
    text: rest
      .replace(/\(\s*\)/g, " ")
      .replace(/^(?:\s|\bAND\b)+|\bAND\s*$/g, "")
      .trim(),
    conditions,
  };
}
