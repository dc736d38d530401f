/** What is worked out from a part of a note, kept for as long as its blocks are. A store keeps those that were read lately. */

import type { Block, BlockText } from "./blocks.ts";

export class Derived<Value> {
  private readonly notes = new WeakMap<Block[], { text: string; values: Map<string, Value> }>();

  /** `key` names all else that the value depends on. Callers share the value, and must not change it. */
  of({ text, blocks }: BlockText, key: string, compute: () => Value): Value {
    if (this.notes.get(blocks)?.text !== text) this.notes.set(blocks, { text, values: new Map() });
    return this.notes.get(blocks)!.values.getOrInsertComputed(key, compute);
  }
}
