/** The names and hashes of items. Both are stored, and names are cited, so neither may change. */

const LENGTH = 10;

export function itemId(key: string): string {
  const number = Buffer.from(Bun.SHA256.hash(key).buffer).readBigUInt64BE();
  return number.toString(36).padStart(LENGTH, "0").slice(-LENGTH);
}

/** Without the `-2` of a second item that has the same key. */
export function baseId(item: string): string {
  return item.slice(0, LENGTH);
}

export function itemHash(source: Uint8Array | string): string {
  return Bun.hash.xxHash3(source).toString(36);
}
