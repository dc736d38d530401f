/** Which files a collection takes: those of its mask, or else the formats that it reads by default. */

import { CHAT_EXPORT, READ_BY_DEFAULT, READ_BY_OCR, READ_SINCE_FIRST_RELEASE } from "../formats/formats.ts";
import { maskMatcher } from "../platform/glob.ts";
import type { Collection } from "../store/collections.ts";

/** A chat export may be any JSON file, and Thunderbird and Apple Mail give a mailbox no extension. */
const KNOWN_BY_SHAPE = /\.json$|(?:^|\/)[^./]+$/i;

/** The test takes a path inside the collection. */
export function indexedBy({ root, mask, ocr, allFormats }: Collection): (path: string) => boolean {
  if (mask.length > 0) return maskMatcher(mask);
  if (!allFormats) return (path) => READ_SINCE_FIRST_RELEASE.test(path);
  return (path) =>
    READ_BY_DEFAULT.test(path) ||
    (ocr === true && READ_BY_OCR.test(path)) ||
    (KNOWN_BY_SHAPE.test(path) && shapeOf(`${root}/${path}`) === (/\.json$/i.test(path) ? CHAT_EXPORT : "mbox"));
}

function shapeOf(location: string): string | undefined {
  // Most folders have no such file, and every search without a host comes through here.
  const { peek, sniffText }: typeof import("../formats/sniff.ts") = require("../formats/sniff.ts");
  const opening = peek(location);
  if (opening) return sniffText(opening);
  return location.endsWith(`/${CHAT_EXPORT}`) ? CHAT_EXPORT : location.endsWith("/mbox") ? "mbox" : undefined;
}
