/** Which files a collection takes: those of its mask, or else those in its formats. */

import { CHAT_EXPORT, endingsOf, READ_BY_OCR } from "../formats/formats.ts";
import { maskMatcher } from "../platform/glob.ts";
import type { Collection } from "../store/collections.ts";

/** A chat export may be any JSON file, and Thunderbird and Apple Mail give a mailbox no extension. */
const KNOWN_BY_SHAPE = /\.json$|(?:^|\/)[^./]+$/i;

/** The test takes a path inside the collection. */
export function indexedBy({ root, mask, ocr, formats }: Collection): (path: string) => boolean {
  if (mask.length > 0) return maskMatcher(mask);
  const endings = endingsOf(formats);
  const hasShape = (path: string, shape: string): boolean =>
    formats.includes(shape) && shapeOf(`${root}/${path}`) === shape;
  return (path) =>
    endings.test(path) ||
    (ocr === true && formats.includes("pictures") && READ_BY_OCR.test(path)) ||
    (KNOWN_BY_SHAPE.test(path) && hasShape(path, /\.json$/i.test(path) ? CHAT_EXPORT : "mbox"));
}

function shapeOf(location: string): string | undefined {
  // Most folders have no such file, and every search without a host comes through here.
  const { peek, sniffText }: typeof import("../formats/sniff.ts") = require("../formats/sniff.ts");
  const opening = peek(location);
  if (opening) return sniffText(opening);
  return location.endsWith(`/${CHAT_EXPORT}`) ? CHAT_EXPORT : location.endsWith("/mbox") ? "mbox" : undefined;
}
