/** A list of strings with a hash index, all in typed arrays, so that it can be used as it is read from a file. */

/** The strings' UTF-16 units end to end, where each starts, and an open-addressed index of positions counted from 1. */
export type StringArrays = { units: Uint16Array; starts: Uint32Array; slots: Uint32Array };

export class StringTable {
  constructor(readonly arrays: StringArrays) {}

  /** Of equal strings the last is found, as in a `Map`. The list may have holes, which count as empty strings. */
  static of(strings: (string | undefined)[]): StringTable {
    const starts = new Uint32Array(strings.length + 1);
    for (const [at, text = ""] of strings.entries()) starts[at + 1] = starts[at]! + text.length;
    const units = new Uint16Array(starts.at(-1)!);
    Buffer.from(units.buffer).write(strings.join(""), "utf16le");
    const table = new StringTable({ units, starts, slots: new Uint32Array(2 * strings.length + 1) });
    for (const [at, text = ""] of strings.entries()) table.arrays.slots[table.slotOf(text)] = at + 1;
    return table;
  }

  /** The position of a string. */
  get(text: string): number | undefined {
    const found = this.arrays.slots[this.slotOf(text)]!;
    return found === 0 ? undefined : found - 1;
  }

  has(text: string): boolean {
    return this.get(text) !== undefined;
  }

  /** Empty for a position that is not in the list. */
  at(position: number): string {
    const { units, starts } = this.arrays;
    return String.fromCharCode(...units.subarray(starts[position] ?? 0, starts[position + 1] ?? 0));
  }

  /** The slot that has the string, or the free one where it would go. The hash is FNV-1a. */
  private slotOf(text: string): number {
    const { slots } = this.arrays;
    let hash = 0x811c9dc5 | 0;
    for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
    let slot = (hash >>> 1) % slots.length;
    while (slots[slot] !== 0 && !this.isAt(slots[slot]! - 1, text)) slot = (slot + 1) % slots.length;
    return slot;
  }

  private isAt(position: number, text: string): boolean {
    const { units, starts } = this.arrays;
    const start = starts[position]!;
    if (starts[position + 1]! - start !== text.length) return false;
    for (let at = 0; at < text.length; at++) if (units[start + at] !== text.charCodeAt(at)) return false;
    return true;
  }
}
