/** The zip files that Office documents and e-books are. Only the parts that are asked for are unpacked. */

import { isUtf8 } from "node:buffer";
import { posix } from "node:path";
import { unescape as unescapeUrl } from "node:querystring";
import { unzipSync } from "fflate";
import { decodeText } from "../decode.ts";
import { isCompoundFile } from "../sniff.ts";
import { type Limits, MEGABYTE, pastLimit, Unreadable } from "../unreadable.ts";
import { type Consumer, type Element, parseXml } from "./tree.ts";

const NOT_TEXT =
  /\.(?:png|jpe?g|gif|bmp|tiff?|webp|svg|[ew]mf|wdp|mp[34]|m4[av]|mov|wav|wmv|avi|bin|[ot]tf|odttf|woff2?|fntdata|pdf|xls[xm]?|data)$/i;

export class Archive {
  private readonly parts: Map<string, Uint8Array>;

  constructor(
    bytes: Uint8Array,
    private readonly limits: Limits,
  ) {
    if (isCompoundFile(bytes)) {
      throw new Unreadable("locked", "needs a password, or is in Office's format from before 2007");
    }
    // A part is unpacked into as much room as it declares and no more, so a false size gains nothing.
    let size = 0;
    unzipSync(bytes, {
      filter({ name, originalSize }) {
        if (!NOT_TEXT.test(name)) size += originalSize;
        return false;
      },
    });
    if (size > limits["limits.unpacked_mb"] * MEGABYTE)
      throw pastLimit("unpacks to more", "limits.unpacked_mb", limits);
    const parts = unzipSync(bytes, { filter: ({ name }) => !NOT_TEXT.test(name) });
    this.parts = new Map(Object.entries(parts).map(([name, part]) => [keyOf(name), part]));
  }

  /** Parts name each other by URL, and not every program escapes it. */
  bytes(name = ""): Uint8Array | undefined {
    return this.parts.get(keyOf(name)) ?? this.parts.get(keyOf(unescapeUrl(name)));
  }

  async xml(name: string | undefined, consume?: Consumer): Promise<Element | undefined> {
    const bytes = this.bytes(name);
    return bytes && parseXml(await decodeText(bytes), this.limits, consume);
  }
}

/** Many zip programs store a name as UTF-8 without saying so, and it then comes out as Latin-1. */
function keyOf(name: string): string {
  const bytes = Buffer.from(name, "latin1");
  const spelt = !/[\u0100-\uffff]/.test(name) && isUtf8(bytes) ? bytes.toString() : name;
  return spelt.replaceAll("\\", "/").normalize().toLowerCase();
}

/** The name of the part that a reference in another part points to. */
export function resolvePart(from: string, reference: string): string {
  return posix.resolve("/", posix.dirname(from), reference.replace(/#.*/, "")).slice(1);
}
