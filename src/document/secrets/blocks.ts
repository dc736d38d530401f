/** Makes blocks agree with their text once it is redacted. */
import { type Block, copyBlocks } from "../blocks.ts";
import type { Redaction } from "./redact.ts";

/** Every string in a value. */
export function mapStrings<Value>(value: Value, change: (text: string) => string): Value {
  if (typeof value === "string") return change(value) as Value;
  if (Array.isArray(value)) return value.map((each) => mapStrings(each, change)) as Value;
  if (value === null || typeof value !== "object" || Object.getPrototypeOf(value) !== Object.prototype) return value;
  return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, mapStrings(each, change)])) as Value;
}

export function redactBlocks(written: Block[], { offsetOf, hide }: Redaction): Block[] {
  const blocks = copyBlocks(written);
  for (const block of blocks) {
    const { kind, parent, start, end, textStart, textEnd, ...words } = block;
    Object.assign(block, mapStrings(words, hide));
    for (const key of ["start", "end", "textStart", "textEnd"] as const) block[key] = offsetOf(block[key]);
    for (const link of block.links ?? []) link.offset = offsetOf(link.offset);
  }
  return blocks;
}
