export type Why = { code: string; reason: string };

/** Judges a path inside the collection; a folder's ends in a slash. Undefined leaves it to the weaker rules. */
export type Rule = (path: string, name: string) => Why | "keep" | undefined;
