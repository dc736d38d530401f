import { usageError } from "../errors.ts";
import { nearestWord } from "../language/spelling.ts";

/** Checks a command's first word against those it knows, and suggests the nearest. */
export function subcommandOf<Name extends string>(word: string, known: Record<Name, string>): Name {
  if (Object.hasOwn(known, word)) return word as Name;
  const names = Object.keys(known);
  const near = nearestWord(word, names);
  throw usageError(`"${word}" is not one of ${names.join(", ")}.${near ? ` Did you mean "${near}"?` : ""}`);
}

/** The words, when there are exactly as many as `names` describes. */
export function expectWords<const Names extends string[]>(
  words: string[],
  ...names: Names
): { [Place in keyof Names]: string } {
  if (words.length < names.length) throw usageError(`${names[words.length]} is missing.`);
  if (words.length > names.length) throw usageError(`"${words[names.length]}" was not expected.`);
  return words as { [Place in keyof Names]: string };
}
