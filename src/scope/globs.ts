/** The globs of masks. Those of filters and private rules are in `store/path-pattern.ts`. */

/** Splits `*.md,*.txt` at its commas, but not `*.{md,txt}`. */
export function splitGlobs(values: string[]): string[] {
  const globs = values.flatMap((value) => value.match(/(?:\{[^{}]*\}|[^,])+/g) ?? []);
  return globs.map((glob) => glob.trim().replace(/^\.\//, "")).filter((glob) => glob !== "");
}

/** Tests a path inside a collection. A glob without a slash matches names at any depth; case does not matter. */
export function maskMatcher(mask: string[]): (path: string) => boolean {
  const globs = mask.map((glob) => new Bun.Glob((glob.includes("/") ? glob : `**/${glob}`).normalize().toLowerCase()));
  return (path) => {
    const folded = path.normalize().toLowerCase();
    return globs.some((glob) => glob.match(folded));
  };
}
