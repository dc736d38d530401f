import { expect, test } from "bun:test";
import { copyBlocks } from "../../src/document/blocks.ts";
import { cutText } from "../../src/document/cut.ts";
import { parseNote } from "../../src/document/note.ts";
import { earlierBlocks, readEarlier } from "../../src/indexing/edited.ts";
import { Cache, memoised } from "../../src/platform/cache.ts";
import { redactedStore } from "../../src/privacy/redacted-store.ts";
import { documentReads } from "../../src/store/sqlite/read.ts";
import { readUntilWritable } from "../../src/store/sqlite/read-only.ts";
import { deleteSqliteStore, openSqliteStore } from "../../src/store/sqlite/store.ts";
import { wholeDocuments } from "../../src/store/whole.ts";
import { note, vectorOf } from "../support/documents.ts";
import { seeded } from "../support/random.ts";
import { sandbox } from "../support/sandbox.ts";

async function twoConnections() {
  const box = sandbox();
  const [store, other] = [
    await openSqliteStore(`${box.dir}/a.db`, null),
    await openSqliteStore(`${box.dir}/a.db`, null),
  ];
  const close = async () => {
    await Promise.all([store.close(), other.close()]);
    await box[Symbol.asyncDispose]();
  };
  return { store, other, [Symbol.asyncDispose]: close };
}

test.each(["store", "other"] as const)("what was read is read again after a write by the %s connection", async (by) => {
  await using both = await twoConnections();
  const { store, [by]: writer } = both;
  await writer.replaceDocuments([note("c/a.md", "Apples.")]);
  const [{ id }] = await store.documents({});
  const embed = async (embedder: string) => {
    const inputs = await writer.unembedded(embedder, ["c"], 10);
    await writer.putVectors(embedder, [{ key: inputs[0].key, vector: vectorOf(embedder) }]);
    await writer.useEmbedder(embedder);
    return (await store.nearest(embedder, vectorOf(embedder), {}, 1))[0].similarity;
  };
  expect([await embed("one"), await embed("two")]).toEqual([expect.closeTo(1), expect.closeTo(1)]);
  const read = async () => [(await store.texts([id])).get(id), (await store.blocks([id])).get(id)];
  const [text, blocks] = await read();
  expect(text).toBe("Apples.");
  expect((await read())[1]).toBe(blocks);
  await writer.removeDocuments("c", ["a.md"]);
  expect(await read()).toEqual([undefined, undefined]);
});

test("neither hiding a secret nor reading an edit changes the blocks that others read", async () => {
  await using both = await twoConnections();
  const { store } = both;
  const text = "# Router\n\npassword: Tr0ub4dor-9x7Qk-and-longer\n\n- See [[Hall]]\n  - by the door\n";
  await store.replaceDocuments([note("c/a.md", text, { blocks: parseNote(text).blocks })]);
  const [{ id }] = await store.documents({});
  const blocksOf = async (view = store) => structuredClone((await view.blocks([id])).get(id));
  const view = redactedStore(store, false) as typeof store;
  const [written, hidden] = [await blocksOf(), await blocksOf(view)];
  expect(hidden).not.toEqual(written);
  const earlier = await readEarlier(store, { collection: "c", path: "a.md" });
  const taken = await earlierBlocks(store, earlier!, { path: "a.md", bytes: Buffer.from(text) } as never);
  for (const block of taken!.blocks) block.start = -1;
  expect([await blocksOf(), await blocksOf(view)]).toEqual([written, hidden]);
});

test("a document that is read whole to be stored again can be changed, as when a quotation is cut from it", async () => {
  await using both = await twoConnections();
  const { store } = both;
  const text = "First words.\n\nSee [[Hall]].\n";
  const { blocks } = parseNote(text);
  await store.replaceDocuments([note("c/a.md", text, { blocks })]);
  const [{ id }] = await store.documents({});
  const before = structuredClone(await store.blocks([id]));
  for await (const [document] of wholeDocuments(store)) cutText(document, [{ start: 0, end: 14 }]);
  expect(await store.blocks([id])).toEqual(before);
});

test("copied blocks equal their originals, and point only to each other", () => {
  const random = seeded(1);
  const pieces = [
    "# A\n",
    "## B\n",
    "- [[x]]\n",
    "  - y\n",
    "    - [z](z.md)\n",
    "\ntext\n\n",
    "|a|b|\n|-|-|\n|1|2|\n",
  ];
  for (let run = 0; run < 200; run++) {
    const { blocks } = parseNote(Array.from({ length: 12 }, () => random.pick(pieces)).join(""));
    const copies = copyBlocks(blocks);
    expect(copies).toEqual(blocks);
    const originals = new Set<unknown>(blocks.flatMap((block) => [block, ...(block.links ?? [])]));
    const shared = copies.flatMap((copy) =>
      [copy, copy.parent, ...(copy.links ?? [])].filter((each) => originals.has(each)),
    );
    expect(shared).toEqual([]);
  }
});

test("a cache gives back only what was set, and never holds more than its size", () => {
  const random = seeded(2);
  const [cache, last] = [new Cache<number, string>(100, ({ length }) => length), new Map<number, string>()];
  for (let key = 0; key < 500; key++) {
    const value = "x".repeat(1 + random.int(40));
    last.set(key, cache.set(key, value));
    expect(cache.get(key)).toBe(value.length > 25 ? undefined : value);
    const kept = [...last].filter(([each]) => cache.get(each) !== undefined);
    expect(kept.every(([each, own]) => cache.get(each) === own)).toBe(true);
    expect(kept.reduce((size, [, own]) => size + own.length, 0)).toBeLessThanOrEqual(100);
  }
});

test("a memoised function runs once for each text and variant", () => {
  const calls: string[] = [];
  const joined = memoised(100, (text, variant: string) => calls[calls.push(text + variant) - 1]);
  expect([joined("a", "1"), joined("a", "2"), joined("a", "1"), joined("b", "1")]).toEqual(["a1", "a2", "a1", "b1"]);
  expect(calls).toEqual(["a1", "a2", "b1"]);
});

test("a reader that cannot write reads again after another process has written, or has made the index anew", async () => {
  await using box = sandbox();
  const path = `${box.dir}/a.db`;
  const write = async (text: string) => {
    const store = await openSqliteStore(path, null);
    await store.replaceDocuments([note("c/a.md", text)]);
    const [{ id }] = await store.documents({});
    await store.close();
    return id;
  };
  const id = await write("Apples.");
  const db = readUntilWritable(path, 1000, () => expect.unreachable());
  const read = async () => (await documentReads(db).texts([id])).get(id);
  expect(await read()).toBe("Apples.");
  deleteSqliteStore(path);
  expect([await write("Pears."), await read()]).toEqual([id, "Pears."]);
  await write("Plums.");
  expect(await read()).toBeUndefined();
  db.close();
});

test("the kept list of terms finds what SQLite finds, also after a write", async () => {
  await using both = await twoConnections();
  const { store, other } = both;
  const random = seeded(3);
  const wordOf = (most: number) =>
    Array.from({ length: 1 + random.int(most) }, () => random.pick([..."kxz1ж𐐨"])).join("");
  let found = 0;
  for (let round = 0; round < 5; round++) {
    await other.replaceDocuments([note(`c/${round % 3}.md`, Array.from({ length: 60 }, () => wordOf(7)).join(" "))]);
    for (let run = 0; run < 40; run++) {
      const [part, least] = [wordOf(2), random.int(5)];
      const all = [...(await store.vocabulary("", least, least + 2))].filter(([term]) => term.includes(part));
      expect([...(await store.vocabulary("", least, least + 2, part))]).toEqual(all);
      found += all.length;
    }
  }
  expect(found).toBeGreaterThan(500);
});
