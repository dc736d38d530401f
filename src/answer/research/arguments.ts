/** Makes the most of a call's arguments. Models send nulls for what they leave out, and one word where a list belongs. */
import type { ToolSpec } from "../../providers/provider.ts";

type Schema = { properties?: Record<string, { type?: string }>; required?: string[] };

const FOR_WORDS = /^q$|quer|question|search|subject|topic|term|text|word|pattern/i;

/** A search that asks for a period alone: models then send no query, an empty one, or `*`. */
export function hasNoWords({ query = "", regex }: Record<string, unknown>): boolean {
  return typeof query === "string" && (regex ? /^(?:\.\*?)?$/ : /^[\s*."]*$/).test(query);
}

/** `ignored` are the names that the tool does not have. */
export function fitArguments(
  given: Record<string, unknown>,
  { schema }: ToolSpec,
): { input: Record<string, unknown>; ignored: string[] } {
  const { properties = {}, required = [] } = schema as Schema;
  const input: Record<string, unknown> = {};
  const ignored: string[] = [];
  for (const [name, value] of Object.entries(given)) {
    if (value === null || value === "" || (Array.isArray(value) && value.length === 0)) continue;
    const type = Object.hasOwn(properties, name) ? properties[name]!.type : undefined;
    if (type === undefined) ignored.push(name);
    else if (type === "array") input[name] = [value].flat();
    else if (type === "integer" && typeof value === "string") input[name] = Number(value);
    else input[name] = type === "string" && typeof value === "number" ? String(value) : value;
  }
  // `path` for `reference`, or `q` for `query`. Words are optional, so only a likely name is taken for them.
  const needed = required.find((name) => input[name] === undefined);
  const missing = needed ?? ["query", "subject"].find((name) => name in properties && input[name] === undefined);
  const misnamed = ignored.find((name) => typeof given[name] === "string" && (needed || FOR_WORDS.test(name)));
  if (!missing || !misnamed) return { input, ignored };
  return { input: { ...input, [missing]: given[misnamed] }, ignored: ignored.filter((name) => name !== misnamed) };
}
