import { Database } from "bun:sqlite";
import { afterEach, describe, expect, mock, spyOn, test } from "bun:test";
import { appendFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { parseBlocks } from "../../src/document/markdown.ts";
import { reparseBlocks } from "../../src/document/reparse.ts";
import { deserialiseBlocks, serialiseBlocks } from "../../src/document/serialise.ts";
import { applyPlan } from "../../src/indexing/apply.ts";
import { buildDocument } from "../../src/indexing/document.ts";
import { earlierBlocks, readEarlier } from "../../src/indexing/edited.ts";
import { planCollection } from "../../src/indexing/plan.ts";
import { toHits } from "../../src/search/hits.ts";
import { findCollections } from "../../src/store/collections.ts";
import { LEAST_REVISED } from "../../src/store/documents.ts";
import { LAST } from "../../src/store/labels.ts";
import type { Store } from "../../src/store/store.ts";
import { CLAUDE_LOG, claude, claudeLog, user } from "../formats/agent-logs.ts";
import { madeUpEdits } from "../support/edits.ts";
import { vectorOf } from "../support/embedding-service.ts";
import { library } from "../support/library.ts";
import { madeUpProse } from "../support/prose.ts";
import { seeded } from "../support/random.ts";
import { eachStore } from "../support/stores.ts";

const SEEDS = Number(process.env.BRAIN_TEST_SEEDS ?? 1);
const KINDS = ["name", "entry", "link", "tag", "mark", "field", "number", "day", "has"] as const;
const OPEN = { hidePrivate: { tags: ["private"], paths: [], collections: [] } };
const PUMP = { type: "terms" as const, terms: ["pump"] };

test.each([{ isPlain: false }, { isPlain: true }])(
  "parsing around an edit gives the blocks of the whole (%j)",
  (syntax) => {
    let [all, reused] = [0, 0];
    for (let seed = 0; seed < 150 * SEEDS; seed++) {
      const { first, edit } = madeUpEdits(seed, 6);
      for (let [text, step] = [first, 0]; step < 12; step++, all++) {
        const earlier = { text, blocks: deserialiseBlocks(serialiseBlocks(parseBlocks(text, [], syntax))), from: 0 };
        text = edit(text);
        const blocks = reparseBlocks(earlier, text, [], syntax, 0);
        if (!blocks) continue;
        reused++;
        expect(serialiseBlocks(blocks), `seed ${seed}, step ${step}`).toBe(
          serialiseBlocks(parseBlocks(text, [], syntax)),
        );
      }
    }
    expect(reused).toBeGreaterThan(0.5 * all);
  },
);

async function embedAll(store: Store, collection: string): Promise<string[]> {
  const inputs = await store.unembedded("made-up", [collection], 100_000);
  await store.putVectors(
    "made-up",
    inputs.map(({ key }) => ({ key, vector: Float32Array.from(vectorOf(key)) })),
  );
  return inputs.flatMap(({ texts }) => texts);
}

/** All that an index of one document gives its readers, with places in reading order for ids. */
async function contentOf(store: Store) {
  const [{ id, ...document }] = await store.documents({});
  const passages = await store.passagesOf(id);
  const ids = passages.map((each) => each.id);
  const places = (found: number[]) => found.map((each) => ids.indexOf(each)).sort((a, b) => a - b);
  const terms = new Map((await store.passageTerms(ids, 0)).map((each) => [each.id, each]));
  const vectors = await store.vectors(ids);
  return {
    document,
    text: (await store.texts([id])).get(id),
    blocks: serialiseBlocks((await store.blocks([id])).get(id)!),
    facts: (await store.facts([id])).get(id),
    tasks: (await store.tasks({}, {})).map((each) => ({ ...each, documentId: 0 })),
    passages: passages.map((each) => ({
      ...{ ...each, ...terms.get(each.id), vector: vectors.get(each.id) },
      ...{ id: 0, documentId: terms.get(each.id)!.documentId - id },
    })),
    neighbours: places((await store.passageTerms([ids[ids.length >> 1]!], 3)).map((each) => each.id)),
    labels: await Promise.all(
      KINDS.map(async (kind) => (await store.labels({ kind, from: "", to: LAST }, {})).map(({ value }) => value)),
    ),
    matches: [places(await store.match(PUMP, {}, 1000)), places(await store.match(PUMP, OPEN, 1000))],
    vocabulary: await store.vocabulary("", 0, 1000),
    figures: [await store.statistics(), await store.counts({}), await store.check()],
  };
}

const prose = madeUpProse(1);
const entry = (at: number, text = prose(500, " ")) =>
  `## ${new Date(Date.UTC(2020, 0, 1 + at)).toISOString().slice(0, 10)}\n\n${text}\n\n`;
const ENTRIES = Array.from({ length: LEAST_REVISED / 100 }, (_, at) =>
  entry(at, at === 700 ? "The heron nests by the weir." : undefined),
);
const logWith = (at = 0, text = "") => `# Log\n\n${ENTRIES.toSpliced(at, 0, text && entry(2000, text)).join("")}`;

/** Long enough to be stored in pieces, and for its secrets to be carried over. Entries come again, and some have a secret. */
function longLog(seed: number) {
  const { int, pick } = seeded(seed);
  const TWINS = ["## Notes\n\nNothing new 🔧.\n\n", "## Door\n\nPIN 4821\n\n", "## Door\n\nPIN 90417\n\n"];
  const some = () => (int(3) ? entry(int(999), prose(3000, " ")) : pick(seed % 2 ? TWINS : TWINS.slice(0, 1)));
  const placeOf = (text: string) => pick([7, text.length, text.indexOf("\n## ", int(text.length)) + 1 || 7]);
  const put = (text: string, part: string, cut = 0, at = placeOf(text)) =>
    text.slice(0, at) + part + text.slice(at + cut);
  const edits = [
    (text: string) => put(text, some()),
    (text: string) => put(put(text, some()), pick(TWINS)),
    (text: string) => put(text, "", pick([26, 9000])),
    madeUpEdits(seed, 0).edit,
  ];
  return {
    first: `# Log\n\n${Array.from({ length: 300 }, some).join("")}`,
    edit: (text: string) => pick(edits)(text).toWellFormed(),
  };
}

describe.each(eachStore())("on $name", ({ env }) => {
  test.each([
    { name: "short", seeds: 8, make: (seed: number) => madeUpEdits(seed, 12), size: "40" },
    { name: "long", seeds: 2, make: longLog, size: "1000" },
  ])("after any edits the index of a $name note is that of a first reading", async ({ seeds, make, size }) => {
    await using notes = await library(
      {},
      { env: { ...(await env()), BRAIN_CHUNK_SIZE: size, BRAIN_CHUNK_OVERLAP: "5" } },
    );
    const { store, config } = notes.workspace;
    await store.useEmbedder("made-up");
    let [all, kept] = [0, 0];
    for (let seed = 0; seed < seeds * SEEDS; seed++) {
      const { first, edit } = make(seed);
      const name = { collection: "c", path: seed % 4 ? "log.md" : "log.txt" };
      const inputOf = (text: string) => ({
        ...name,
        origin: "file" as const,
        bytes: Buffer.from(text),
        modified: 0,
        stamp: "",
      });
      const readFirst = async (text: string) => {
        await store.removeDocuments("c");
        await store.replaceDocuments([await buildDocument(config, inputOf(text))]);
        await embedAll(store, "c");
      };
      const versions = [first];
      const revised = [];
      await readFirst(first);
      for (let step = 0; step < 10; step++) {
        versions.push(edit(versions.at(-1)!));
        const [input, earlier] = [inputOf(versions.at(-1)!), (await readEarlier(store, name))!];
        const blocks = await earlierBlocks(store, earlier, input);
        await store.reviseDocument(earlier, await buildDocument(config, { ...input, earlier: blocks }));
        await embedAll(store, "c");
        revised.push(await contentOf(store));
        all += earlier.passages.length;
        kept += (await store.passages(earlier.passages.map(({ id }) => id))).length;
      }
      for (const [step, content] of revised.entries()) {
        await readFirst(versions[step + 1]!);
        expect(content, `seed ${seed}, step ${step}`).toEqual(await contentOf(store));
      }
    }
    expect(kept).toBeGreaterThan(0.6 * all);
  });

  // The budget is too short for the note as a whole. The clock stands still, so the machine's speed decides nothing.
  async function open() {
    const notes = await library({ "log.md": logWith() }, { env: { ...(await env()), BRAIN_FRESH_BUDGET_MS: "200" } });
    spyOn(performance, "now").mockReturnValue(performance.now());
    return notes;
  }
  afterEach(() => mock.restore());

  test.each([0, 500, 1000])("a search indexes an entry put before number %i, and only that is embedded", async (at) => {
    await using notes = await open();
    const { store } = notes.workspace;
    await store.useEmbedder("made-up");
    await embedAll(store, "notes");
    const [before] = (await notes.search("heron weir")).hits;
    const text = logWith(at, "A quokka came by.");
    notes.box.write({ "log.md": text });
    const lineOf = (words: string) => text.slice(0, text.indexOf(words)).split("\n").length;
    expect(await notes.search("quokka")).toMatchObject({
      hits: [{ date: "2025-06-23", endLine: lineOf("A quokka") }],
      pending: { files: 0 },
    });
    expect((await notes.search("heron weir")).hits[0]).toMatchObject({ id: before!.id, endLine: lineOf("The heron") });
    // The title's line is part of the first passage, so an entry at the top changes the next one too.
    const embedded = await embedAll(store, "notes");
    expect(embedded.filter((each) => !each.includes("2020-01-01"))).toEqual([expect.stringContaining("quokka")]);
  });

  test("a search begins an edited note of any size while it has ample time", async () => {
    await using notes = await open();
    const { workspace } = notes;
    notes.box.write({ "log.md": logWith(1000, "A quokka came by.") });
    const all = await findCollections(workspace.data);
    const plan = await planCollection(workspace, all[0]!, all);
    const huge = { ...plan, read: plan.read.map((file) => ({ ...file, size: 400 * 2 ** 20 })) };
    const within = (ms: number) => applyPlan(workspace, huge, { deadline: performance.now() + ms, isShared: true });
    expect(await within(100)).toMatchObject({ pending: 1 });
    expect(await within(1000)).toMatchObject({ pending: 0, updated: 1 });
  });

  test("a search indexes edits at both ends of the note", async () => {
    await using notes = await open();
    notes.box.write({ "log.md": logWith(0, "A quokka came by.") + entry(2001, "The quokka left.") });
    expect(await notes.search("quokka")).toMatchObject({ hits: [{}, {}], pending: { files: 0 } });
  });

  test("a search leaves a note that was rewritten pending, and finds what still stands", async () => {
    await using notes = await open();
    notes.box.write({ "log.md": `# Log\n\n${ENTRIES.map((_, at) => entry(at)).join("")}${ENTRIES[700]}` });
    expect(await notes.search("heron weir")).toMatchObject({ hits: [{ path: "log.md" }], pending: { files: 1 } });
  });

  test("a mark in the new entry hides the old ones", async () => {
    await using notes = await open();
    notes.box.write({ "log.md": logWith(1000, "Keep this #private") });
    expect((await notes.search("heron", { includePrivate: true })).hits).toHaveLength(1);
    expect(await notes.workspace.store.match({ type: "terms", terms: ["heron"] }, OPEN, 9)).toEqual([]);
  });

  test.each([
    { added: "A quokka came by.", hits: [expect.stringMatching(/^## 2021-12-01\n\nThe heron nests by the weir.$/)] },
    { added: "Keep this #private", hits: [] },
  ])("a search follows its passage into a version that is indexed meanwhile: $added", async ({ added, hits }) => {
    await using notes = await open();
    const { store, data } = notes.workspace;
    const [document] = await store.documents({});
    const [id] = await store.match({ type: "terms", terms: ["heron"] }, {}, 1);
    const passages = mock(store.passages).mockImplementationOnce(async (ids) => {
      notes.box.write({ "log.md": logWith(0, added) });
      await notes.search("quokka");
      return store.passages(ids);
    });
    const within = { collections: await findCollections(data), scope: OPEN };
    const racing = { ...notes.workspace, store: { ...store, passages } };
    const { found } = await toHits(racing, within, [{ id: id!, document: document!, score: 1 }], 1, 1);
    expect(found.map(({ hit }) => hit.text)).toEqual(hits);
  });

  test("a version that is no longer stored is not built on", async () => {
    await using notes = await open();
    const { store, config } = notes.workspace;
    const name = { collection: "notes", path: "log.md" };
    const earlier = (await readEarlier(store, name))!;
    await store.removeDocuments("notes");
    const input = { ...name, origin: "file" as const, bytes: Buffer.from(logWith(9, "New")), modified: 0, stamp: "" };
    await store.reviseDocument(earlier, await buildDocument(config, input));
    expect([(await store.counts({})).passages, await store.check()]).toEqual([ENTRIES.length + 1, []]);
  });

  test("an agent's log that grows keeps its passages", async () => {
    const turns = ENTRIES.slice(0, 100).flatMap(() => [user(prose(500, " ")), claude(prose(500, " "))]);
    const [start, whole] = [claudeLog(turns), claudeLog([...turns, user("What about the quokka?")])];
    await using notes = await library(
      { [CLAUDE_LOG]: start },
      { env: { ...(await env()), BRAIN_FRESH_BUDGET_MS: "60000" } },
    );
    const { store } = notes.workspace;
    const ids = (await store.passagesOf((await store.documents({}))[0]!.id)).map(({ id }) => id);
    appendFileSync(join(notes.box.notes, CLAUDE_LOG), whole.slice(start.length));
    expect(await notes.paths("quokka")).toEqual([CLAUDE_LOG]);
    expect((await store.passages(ids)).length).toBeGreaterThan(ids.length - 4);
  });
});

test("an edit writes few pieces of a long text, a copy keeps its own, and none outlasts its note", async () => {
  const log = `# Log\n\n${ENTRIES.join("🔧\n\n").repeat(3)}`;
  await using notes = await library({ "log.md": log, "copy.md": log }, { env: { BRAIN_FRESH_BUDGET_MS: "60000" } });
  const { store, config } = notes.workspace;
  using db = new Database(config.paths.index, { readonly: true });
  const rows = () => new Set(db.query("SELECT hash FROM texts").values().flat());
  const before = rows();
  notes.box.write({ "log.md": log + entry(2000, "A quokka came by.") });
  expect(await notes.paths("quokka")).toEqual(["log.md"]);
  expect(before.size).toBeGreaterThan(12);
  // The last piece, and the list.
  expect([rows().difference(before).size, before.difference(rows()).size]).toEqual([2, 2]);
  for (const name of ["log.md", "copy.md"]) {
    const [{ id }] = await store.documents({ paths: ["copy.md"] });
    expect((await store.texts([id])).get(id) === log).toBe(true);
    rmSync(join(notes.box.notes, name));
    await notes.search("quokka");
  }
  expect(rows().size).toBe(0);
});
