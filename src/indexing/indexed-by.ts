/** Which files a collection takes: those of its mask, or else those in its formats. */

import { endingsOf, MAILDIR, MAILDIR_FILE, READ_BY_OCR } from "../formats/formats.ts";
import { SHAPES, type Shape } from "../formats/shapes.ts";
import { maskMatcher } from "../platform/glob.ts";
import type { Collection } from "../store/collections.ts";

/** The test takes a path inside the collection. */
export function indexedBy({ root, mask, ocr, formats }: Collection): (path: string) => boolean {
  if (mask.length > 0) return maskMatcher(mask);
  const endings = endingsOf(formats);
  const shapes = SHAPES.filter(({ format }) => formats.includes(format));
  return (path) =>
    endings.test(path) ||
    (MAILDIR_FILE.test(path) && formats.includes(MAILDIR)) ||
    (ocr === true && formats.includes("pictures") && READ_BY_OCR.test(path)) ||
    hasShape(`${root}/${path}`, shapes);
}

function hasShape(location: string, shapes: Shape[]): boolean {
  const possible = shapes.filter(({ names }) => names.test(location));
  if (possible.length === 0) return false;
  if (possible.some(({ isAt }) => isAt?.(location))) return true;
  // Most folders have no such file, and every search without a host comes through here.
  const { peek, sniffText }: typeof import("../formats/sniff.ts") = require("../formats/sniff.ts");
  const opening = peek(location);
  if (!opening) return possible.some(({ usualNames }) => usualNames?.test(location));
  const found = sniffText(opening);
  return possible.some(({ format }) => format === found);
}
