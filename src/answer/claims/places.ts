/** Whether the lines or pages that a citation gives were shown to the model. */
import type { Cited, Named, Place } from "../../document/citations.ts";

/** Two passages that follow each other may have a heading between blank lines between them. */
const GAP_LINES = 3;

/** In a file with pages and no lines, a bare number means a page. */
function spanOf({ page, startLine, endLine }: Named, unit: Place["unit"]): Place[] {
  if (unit === "line" && startLine && endLine) return [{ unit, first: startLine, last: endLine }];
  return page ? [{ unit: "page", first: page, last: page }] : [];
}

function wasShown({ unit, first, last }: Place, sources: Named[]): boolean {
  let reached: number | undefined;
  for (const span of sources.flatMap((source) => spanOf(source, unit)).sort((a, b) => a.first - b.first)) {
    const from = reached === undefined ? first : reached + 1 + (span.unit === "line" ? GAP_LINES : 0);
    if (span.first <= Math.min(from, last) && span.last >= (reached ?? first)) reached = span.last;
  }
  return reached !== undefined && reached >= last;
}

/** Why a citation of a source leads to text that the model has not seen. Undefined when it has seen all of it. */
export function unshownPlace({ name, places, sources: own }: Cited, sources: Named[]): string | undefined {
  const shown = own.map((at) => sources[at]!);
  const place = shown.length > 0 && places.find((each) => !wasShown(each, shown));
  if (!place) return undefined;
  const { unit, first, last } = place;
  return `the model was not shown ${first === last ? `${unit} ${first}` : `all of ${unit}s ${first}-${last}`} of ${name}`;
}
