import { type Cited, findBrackets } from "../../document/citations.ts";
import type { Source } from "../../types.ts";
import type { Link } from "../links.ts";
import { style } from "../text.ts";

function writtenOut({ name, page, lines }: Cited): string {
  return page ? `${name}:p${page}` : lines ? `${name}:${[...new Set(lines)].join("-")}` : name;
}

/** Shows each name in a pair of brackets as a link to its file, and flags one that is not among the sources. */
export function citationStyle(sources: Source[], link: Link): (bracketed: string) => string | null {
  return (bracketed) => {
    const cited = findBrackets(bracketed, sources).flatMap((bracket) => bracket.cited);
    if (cited.length === 0) return null;
    // A link would name its file twice, and a second page not at all.
    const isPlain = !bracketed.endsWith(")") && new Set(cited.map(({ name }) => name)).size === cited.length;
    let rest = isPlain ? bracketed.normalize() : `[${cited.map(writtenOut).join(", ")}]`;
    let shown = "";
    for (const { name, sources: found } of cited) {
      const at = rest.indexOf(name);
      if (at < 0) continue;
      const source = sources[found[0] ?? -1];
      shown += style.cyan(rest.slice(0, at)) + (source ? link(style.cyan(name), source) : style.red(`⚠\u00a0${name}`));
      rest = rest.slice(at + name.length);
    }
    return shown + style.cyan(rest);
  };
}
