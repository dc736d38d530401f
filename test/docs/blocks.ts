/**
 * The `sh` blocks of the README and the docs. One that needs more than the usual reader has says so: `# needs WHAT` ends
 * a line, or `<!-- needs: WHAT -->` or `<!-- tested: FILE -->` stands before the block. FILE runs it, by `blocksTestedBy`.
 */
import { readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { ROOT } from "../support/sandbox.ts";

const BLOCK = /(?:^<!-- (needs|tested): ([^\n]+) -->\s*)?^ *```(?:sh|bash|shell)\n(.*?)^ *```/gms;

export const PAGES = ["README.md", "docs/**/*.md"].flatMap((glob) => [...new Bun.Glob(glob).scanSync(ROOT)].sort());

export function blocksOf(page: string) {
  return [...readFileSync(join(ROOT, page), "utf8").matchAll(BLOCK)].map(([, mark, reason, body]) => {
    const written = body!
      .replaceAll("\\\n", "")
      .split("\n")
      .filter((line) => line.trim());
    return { mark, reason, written, lines: written.filter((line) => !/# needs \S/.test(line)) };
  });
}

/** Each as one script. `file` is the caller's `import.meta.path`. */
export function blocksTestedBy(file: string): string[] {
  const own = PAGES.flatMap(blocksOf).filter(
    ({ mark, reason }) => mark === "tested" && reason === relative(ROOT, file),
  );
  if (own.length === 0) throw new Error(`No block of the docs names ${relative(ROOT, file)}.`);
  return own.map(({ lines }) => lines.join("\n"));
}
