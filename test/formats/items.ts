import { extractHere } from "../../src/formats/extract.ts";
import { Unreadable } from "../../src/formats/unreadable.ts";
import { limitsOf } from "../../src/origins/read-file.ts";
import { loadConfig } from "../../src/settings/config.ts";

const limits = limitsOf(loadConfig({ home: "/nowhere", env: {} }));

/** Each item that a splitter finds, parsed. One that is refused has only `unread`. */
export async function itemsOf(split, content: string | Uint8Array | object, location?: string) {
  const bytes =
    content instanceof Uint8Array
      ? content
      : Buffer.from(typeof content === "string" ? content : JSON.stringify(content));
  const found = [];
  for await (const item of (await split(bytes, { extension: "", limits, location, extract: extractHere })) ?? []) {
    const parsed = await Promise.try(item.parse).catch((error) => {
      if (error instanceof Unreadable) return { unread: error.reason };
      throw error;
    });
    if (parsed) found.push({ ...parsed, key: item.key(), source: item.source, start: item.start });
  }
  return found;
}
