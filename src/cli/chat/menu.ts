/** What the prompt offers while a command is typed. */

import { CLAUDE_ALIASES } from "../../service/hints.ts";
import type { Collection } from "../../service/types.ts";
import { MODES } from "../query-flags.ts";
import { oneLine } from "../text.ts";
import type { Suggestion } from "./prompt.ts";
import { SLASH_COMMANDS } from "./slash.ts";

function valuesOf(command: string, collections: Collection[]): [value: string, about: string][] {
  if (command === "mode") return Object.entries(MODES);
  if (command === "model") return [...CLAUDE_ALIASES.keys(), "extractive"].map((name) => [name, ""]);
  if (command !== "collections") return [];
  return [...collections.map(({ name, context }): [string, string] => [name, context]), ["all", "Every collection."]];
}

export function suggestions(text: string, collections: Collection[]): Suggestion[] {
  const [, command, before, typed = ""] = /^\/([a-z]*)(?:( (?:.* )?)(\S*))?$/.exec(text) ?? [];
  if (command === undefined) return [];
  if (before === undefined) {
    return Object.entries(SLASH_COMMANDS)
      .filter(([name]) => name.startsWith(command))
      .map(([name, { argument = "", about }]) => ({ text: `/${name}`, label: `/${name} ${argument}`.trim(), about }));
  }
  if (before.trim() !== "" && command !== "collections") return [];
  return valuesOf(command, collections)
    .filter(([value]) => value.startsWith(typed) && !before.includes(` ${value} `))
    .map(([value, about]) => ({ text: `/${command}${before}${value}`, label: oneLine(value), about: oneLine(about) }));
}
