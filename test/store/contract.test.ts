/** What every `Store` and `DataStore` must do. The search pipelines rely on nothing else. */
import { afterAll, afterEach, beforeAll, describe, expect, test } from "bun:test";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { loadConfig } from "../../src/settings/config.ts";
import type { NewDocument } from "../../src/store/documents.ts";
import { closeWorkspace, openWorkspace } from "../../src/store/open.ts";
import type { Match, Scope, Store } from "../../src/store/store.ts";
import type { Workspace } from "../../src/store/workspace.ts";
import { dot, toUnit } from "../../src/vectors/quantise.ts";
import { note, vectorOf } from "../support/documents.ts";
import { POSTGRES_BIN, type Postgres, startPostgres } from "../support/postgres.ts";
import { seeded } from "../support/random.ts";

const word = (...terms: string[]): Match & { type: "terms" } => ({ type: "terms", terms });
const any = (...of: Match[]): Match => ({ type: "any", of });
const all = (...of: Match[]): Match => ({ type: "all", of });
const without = (keep: Match, drop: Match): Match => ({ type: "without", keep, drop });
const placeOf = ({ collection, path }: { collection: string; path: string }) => `${collection}/${path}`;
const ascending = (a: number, b: number) => a - b;

/** The place of each passage's document, in the order of the ids. */
async function places(store: Store, ids: number[]) {
  const passages = new Map((await store.passages(ids)).map((each) => [each.id, each.documentId]));
  const documents = new Map((await store.documents({})).map((each) => [each.id, placeOf(each)]));
  return ids.map((id) => documents.get(passages.get(id)!)!);
}

async function passageIds(store: Store, scope: Scope = {}) {
  const ids: number[] = [];
  for (const { id } of await store.documents(scope)) ids.push(...(await store.passagesOf(id)).map((each) => each.id));
  return ids;
}

async function embedAll(store: Store, embedder = "one", dimensions?: number) {
  const collections = [...new Set((await store.documents({})).map(({ collection }) => collection))];
  const inputs = await store.unembedded(embedder, collections, 100_000);
  await store.putVectors(
    embedder,
    inputs.map(({ key, texts: [text] }) => ({ key, vector: vectorOf(text, dimensions) })),
  );
}

const NO_RULES = { tags: [], paths: [], collections: [] };
const SHARED = { aliases: ["Shared"], links: [{ target: "Hub", kind: "wikilink" as const, field: null, offset: 0 }] };
const FILTERED: [string, Partial<NewDocument>][] = [
  ["home/Cafe\u0301/menu.md", { date: "2026-02-01", tags: ["Café"] }],
  ["home/[x]_%(1)+.md", { date: "2024-01-01", tags: ["a_c"] }],
  ["home/diary/monday.md", { private: true, tags: ["abc"] }],
  ["work/plans/2026/q1.md", { date: "2026-03-31", tags: ["project/alpha"], fields: { Status: ["Open"] } }],
  ["work/plans/old.txt", { date: "2025-12-31", tags: ["project", "done"], fields: { status: ["closed"] } }],
  ["work/plans2.md", { date: "2026-04-01", tags: ["project-x"], fields: { status: ["open"], in: ["[[Books|b]]"] } }],
];
/** Each with the positions in `FILTERED` of what it lets through. */
const SCOPES: [Scope, number[]][] = [
  [{}, [0, 1, 2, 3, 4, 5]],
  [{ collections: ["work"] }, [3, 4, 5]],
  [{ collections: ["work", "home"] }, [0, 1, 2, 3, 4, 5]],
  [{ collections: [] }, []],
  [{ collections: ["Work", "x'); --"] }, []],
  [{ paths: [], tags: [], where: {} }, [0, 1, 2, 3, 4, 5]],
  [{ paths: ["plans"] }, [3, 4]],
  [{ paths: ["./plans/"] }, [3, 4]],
  [{ paths: ["work/plans/2026"] }, [3]],
  [{ paths: ["plans/old.txt", "diary"] }, [2, 4]],
  [{ paths: ["*.txt"] }, [4]],
  [{ paths: ["**/q?.md"] }, [3]],
  [{ paths: ["Plans"] }, []],
  [{ paths: ["Caf\u00e9"] }, [0]],
  [{ paths: ["[x]_%(1)+.md"] }, [1]],
  [{ paths: ["plan_", "%", "plans\\"] }, []],
  [{ tags: ["project"] }, [3, 4]],
  [{ tags: ["#Project/Alpha"] }, [3]],
  [{ tags: ["project", "done"] }, [4]],
  [{ tags: ["cafe"] }, [0]],
  [{ tags: ["a_c"] }, [1]],
  [{ tags: ["proj"] }, []],
  [{ since: "2026-03-31" }, [3, 5]],
  [{ until: "2025-12-31" }, [1, 4]],
  [{ since: "2026-01-15", until: "2026-01-15" }, [2]],
  [{ since: "2026-04-01", until: "9999" }, [5]],
  [{ where: { status: "OPEN" } }, [3, 5]],
  [{ where: { status: "open", in: "books" } }, [5]],
  [{ where: { status: "ope" } }, []],
  [{ paths: ["{diary,plans/202[5-7]}"] }, [2, 3]],
  [{ paths: ["plans/**/ld.txt"] }, []],
  [
    {
      notes: [
        { collection: "work", path: "plans2.md" },
        { collection: "home", path: "plans2.md" },
      ],
    },
    [5],
  ],
  [{ notes: [] }, []],
  [{ hashes: ["none"] }, []],
  [{ vectorKeys: ["none"] }, []],
  [{ onlyPrivate: { ...NO_RULES, paths: ["CAFÉ"] } }, [0, 2]],
  [{ onlyPrivate: { ...NO_RULES, tags: ["done"] }, ignoreMarks: true }, [4]],
  [{ hidePrivate: NO_RULES }, [0, 1, 3, 4, 5]],
  [{ hidePrivate: { ...NO_RULES, tags: ["project"] } }, [0, 1, 5]],
  [{ hidePrivate: { ...NO_RULES, paths: ["plans/2026", "*.txt"] } }, [0, 1, 5]],
  [{ hidePrivate: { ...NO_RULES, collections: ["home"] } }, [3, 4, 5]],
  [{ collections: ["work"], tags: ["project"], since: "2026-01-01", paths: ["plans"], hidePrivate: NO_RULES }, [3]],
];

function contract(env: () => Record<string, string>) {
  const home = mkdtempSync(join(tmpdir(), "brain-store-"));
  const opened: Workspace[] = [];
  let indexes = 0;
  const connect = (index: string) => openWorkspace(loadConfig({ home, index, env: env() }));
  /** A new index, or with a name another handle on that one, as a second process would have. */
  async function open(index = `index-${++indexes}`) {
    opened.push(await connect(index));
    return opened.at(-1)!;
  }
  async function holding(...documents: NewDocument[]) {
    const { store } = await open();
    await store.replaceDocuments(documents);
    return store;
  }
  afterEach(() => Promise.all(opened.splice(0).map(closeWorkspace)));
  afterAll(() => rmSync(home, { recursive: true, force: true }));

  describe("documents", () => {
    test("a new index is empty and sound, and takes empty lists", async () => {
      const store = await holding();
      await store.touchDocuments([]);
      await store.putSkipped([]);
      await store.putVectors("one", []);
      await store.removeDocuments("none");
      await store.pruneVectors();
      expect(await store.counts({})).toEqual({ files: 0, passages: 0, embedded: 0 });
      expect(await store.statistics()).toEqual({ documents: 0, passages: 0, terms: 0, languages: {} });
      expect([await store.embedder(), await store.passageByPublicId("x", {})]).toEqual([null, null]);
      const lists = [store.check(), store.passages([]), store.passageTerms([], 3), store.documentsById([], {})];
      lists.push(store.match(word("x"), {}, 5) as never, store.nearest("one", vectorOf("x"), {}, 5) as never);
      expect((await Promise.all(lists)).flat()).toEqual([]);
      const maps = await Promise.all([store.texts([]), store.facts([1]), store.vectors([1]), store.frequencies([])]);
      expect(maps.map((map) => map.size)).toEqual([0, 0, 0, 0]);
    });

    test("a document comes back as it was given", async () => {
      const facts = { ...SHARED, tags: ["Tea"], fields: { z: ["1"], a: ["x", "y"] } };
      const given = note("c/a.md", "first part\n\nsecond part", { ...facts, title: "A", date: "2020-02-29" });
      Object.assign(given.passages[1]!, { heading: "A > B", startLine: null, endLine: null, page: 2, searchText: "x" });
      const store = await holding(given, note("c/empty.md", ""));
      const [stored, empty] = await store.documents({});
      const { id } = stored!;
      const state = { collection: "c", path: "a.md", stamp: "stamp", hash: "hash", pipelineVersion: "recipe" };
      const about = { origin: "file" as const, title: "A", date: "2020-02-29", day: "2020-02-29", passages: 2 };
      expect(stored).toEqual({ ...state, ...about, modified: given.modified, id });
      expect(empty).toMatchObject({ date: null, day: "2026-01-15", passages: 0 });
      expect(await store.states("c", ["a.md", "no.md"])).toEqual([{ ...state, modified: given.modified }]);
      expect([(await store.states("c")).length, (await store.states("c", [])).length]).toEqual([2, 0]);
      expect(await store.documentsById([id, id, 9999], {})).toEqual([stored!]);
      expect(await store.texts([id, 9999])).toEqual(new Map([[id, given.text]]));
      const storedFacts = await store.facts([id, empty!.id]);
      expect(storedFacts.get(id)).toEqual(facts);
      expect(Object.keys(storedFacts.get(id)!.fields)).toEqual(["z", "a"]);
      expect(storedFacts.get(empty!.id)).toEqual({ aliases: [], tags: [], fields: {}, links: [] });
      const passages = await store.passagesOf(id);
      const ids = (at: number) => ({
        id: passages[0]!.id + at,
        documentId: id,
        publicId: expect.any(String),
        vectorKey: expect.any(String),
      });
      expect(passages).toEqual(given.passages.map((passage, at) => ({ ...passage, ...ids(at) })));
      expect(await store.passages([passages[1]!.id, 9999])).toEqual([passages[1]!]);
      expect(await store.passageByPublicId(passages[1]!.publicId, {})).toEqual(passages[1]!);
    });

    test.each([
      ["NUL", "a\0b"],
      ["control characters", "a\u0001b\u00010\u0002\uffff"],
      ["quotes and backslashes", `it's "x" \\u0000 \\ $1 {a,b} NULL`],
      ["astral characters", "𝔘 😀 漢"],
    ])("%s survive wherever text is kept", async (_, odd) => {
      const given = note(`c/${odd}.md`, `${odd} tea\n\nmilk`, { title: odd, tags: [odd], fields: { [odd]: [odd] } });
      given.passages[0]!.heading = odd;
      const { store, data } = await open();
      await store.replaceDocuments([given]);
      const [stored] = await store.documents({ tags: [odd], where: { [odd]: odd } });
      expect(stored).toMatchObject({ title: odd, path: given.path });
      expect((await store.texts([stored!.id])).get(stored!.id)).toBe(given.text);
      expect((await store.facts([stored!.id])).get(stored!.id)!.fields).toEqual(given.fields);
      expect((await store.passagesOf(stored!.id))[0]!.heading).toBe(odd);
      expect((await store.unembedded("one", ["c"], 5)).flatMap(({ texts }) => texts)).toContainEqual(
        expect.stringContaining(`${odd} tea`.trim()),
      );
      await store.setMeta(odd, [odd]);
      await data.table("k").put(odd, { odd });
      expect(await store.meta<string[]>(odd)).toEqual([odd]);
      expect(await data.table("k").list()).toEqual([{ key: odd, value: { odd } }]);
    });

    test("half a surrogate pair keeps the offsets right", async () => {
      const store = await holding(note("c/a.md", "a\ud83d\nb"));
      const [{ id }] = (await store.documents({})) as [never];
      expect((await store.texts([id])).get(id)).toBe("a\ufffd\nb");
    });

    test("a very long path and a passage of 30,000 different words are kept", async () => {
      const random = seeded(1);
      const path = Array.from({ length: 800 }, () => random.int(1e6).toString(36)).join("/");
      const store = await holding(note(`c/${path}`, Array.from({ length: 30_000 }, (_, at) => `w${at}`).join(" ")));
      expect((await store.states("c", [path])).length).toBe(1);
      expect((await store.match(word("w29998", "w29999"), {}, 5)).length).toBe(1);
    });

    test("replacing leaves nothing of the old document, and never uses an id again", async () => {
      const store = await holding(note("c/a.md", "kept\nold", { tags: ["old"], title: "Before" }));
      const before = await store.passages(await passageIds(store));
      await store.replaceDocuments([note("c/a.md", "overtaken"), note("c/a.md", "kept\nnew")]);
      const after = await store.passages(await passageIds(store));
      expect(Math.min(...after.map(({ id }) => id))).toBeGreaterThan(Math.max(...before.map(({ id }) => id)));
      const survives = await Promise.all(before.map(({ publicId }) => store.passageByPublicId(publicId, {})));
      expect(survives.map(Boolean)).toEqual([true, false]);
      expect(await store.match(any(word("old"), word("overtaken")), {}, 5)).toEqual([]);
      expect(await store.documents({ tags: ["old"] })).toEqual([]);
      expect(await store.documentsByName(["before"], {})).toEqual([]);
      expect(await store.counts({})).toEqual({ files: 1, passages: 2, embedded: 0 });
    });

    test("removing takes paths or a collection, and spares another with the same text", async () => {
      const store = await holding(note("c/a.md", "tea"), note("c/b.md", "tea"), note("d/a.md", "tea"));
      await store.removeDocuments("c", []);
      await store.removeDocuments("c", ["a.md", "no.md"]);
      expect((await store.documents({})).map(placeOf)).toEqual(["c/b.md", "d/a.md"]);
      await store.removeDocuments("c");
      const left = await store.documents({});
      expect([...(await store.texts(left.map(({ id }) => id))).values()]).toEqual(["tea"]);
      expect(await places(store, await store.match(word("tea"), {}, 5))).toEqual(["d/a.md"]);
    });

    test("touching changes the stamp, the time, and the day of an undated document", async () => {
      const documents = [note("c/a.md", "a"), note("c/b.md", "b", { date: "2020-01-01" })];
      const store = await holding(...documents);
      const ids = await passageIds(store);
      const modified = new Date(2026, 5, 1, 12).getTime() + 0.5;
      await store.touchDocuments(
        [...documents, note("c/no.md", "")].map((each) => ({ ...each, stamp: "2", modified })),
      );
      expect(await store.documents({})).toMatchObject([
        { stamp: "2", modified, day: "2026-06-01" },
        { stamp: "2", modified, day: "2020-01-01" },
      ]);
      expect(await passageIds(store)).toEqual(ids);
    });

    test("a skipped file is remembered until it is indexed, cleared or removed", async () => {
      const store = await holding();
      const skip = (collection: string, path: string, reason = "why") => ({
        ...{ collection, path, reason },
        ...{ stamp: "s", code: "code" },
      });
      await store.putSkipped([skip("d", "x"), ...["e", "c", "b", "a"].map((path) => skip("c", path))]);
      await store.putSkipped([skip("c", "e", "first"), skip("c", "e", "again")]);
      await store.replaceDocuments([note("c/a", "text")]);
      await store.removeSkipped("c", ["b"]);
      await store.removeDocuments("c", ["c"]);
      expect(await store.skipped()).toEqual([skip("c", "e", "again"), skip("d", "x")]);
      expect(await store.skipped("d")).toEqual([skip("d", "x")]);
      await store.removeDocuments("c");
      expect(await store.skipped()).toEqual([skip("d", "x")]);
    });

    test("listings go by the bytes of the path, or newest first, in pages", async () => {
      const paths = ["c/B.md", "c/a b.md", "c/a.md", "c/z.md", "c/é.md", "d/A.md"];
      const store = await holding(
        ...paths.map((path, at) => note(path, "x", { date: `202${at % 3}-01-01` })).reverse(),
      );
      const list = async (page?: Parameters<Store["documents"]>[1]) => (await store.documents({}, page)).map(placeOf);
      expect(await list()).toEqual(paths);
      expect(await list({ limit: 2, offset: 1 })).toEqual(paths.slice(1, 3));
      expect(await list({ limit: Number.MAX_SAFE_INTEGER, offset: 4 })).toEqual(paths.slice(4));
      expect(await list({ limit: 0 })).toEqual([]);
      expect(await list({ limit: 3, newestFirst: true })).toEqual(["d/A.md", "c/a.md", "c/a b.md"]);
    });

    test("documents are found by the end of their path, by name and by link", async () => {
      const store = await holding(
        note("c/x/Cafe\u0301.md", "a", { title: "Mercury (planet)", ...SHARED }),
        note("d/a_b.md", "b", { title: "Other" }),
        note("d/🌱.md", "c", { title: "Unnamed" }),
      );
      const by = async (ending: string) => (await store.documentsByPath(ending, {})).map(({ title }) => title[0]);
      const endings = ["Caf\u00e9.md", "x/Cafe\u0301.md", "c/x/Café.md", "a_b.md", "café.md", "_b.md", "a%.md", ""];
      expect(await Promise.all(endings.map(by))).toEqual([["M"], ["M"], ["M"], ["O"], [], [], [], []]);
      expect(await by("d/🌱.md")).toEqual(["U"]);
      const documentId = (await store.documents({}))[0]!.id;
      const named = await store.documentsByName(["mercury", "cafe", "shared", "shared", "hub"], {});
      expect(named.sort((a, b) => a.name.localeCompare(b.name))).toEqual(
        ["cafe", "mercury", "shared"].map((name) => ({ name, documentId })),
      );
      expect(await store.documentsLinkingTo(["hub", "shared"], {})).toEqual([{ name: "hub", documentId }]);
    });
  });

  describe("every read obeys the scope", () => {
    let workspace: Workspace;
    beforeAll(async () => {
      workspace = await connect("scopes");
      await workspace.store.replaceDocuments(
        FILTERED.map(([at, more]) => note(at, `tea ${at}`, { ...SHARED, ...more })),
      );
      await workspace.store.useEmbedder("one");
      await embedAll(workspace.store);
    });
    afterAll(() => closeWorkspace(workspace));

    test.each(SCOPES)("%j", async (scope, positions) => {
      const { store } = workspace;
      const everything = await store.documents({});
      const passages = await store.passages(await passageIds(store));
      const ofDocuments = (ids: number[]) => ids.map((id) => placeOf(everything.find((each) => each.id === id)!));
      const byPath = await Promise.all(everything.map((each) => store.documentsByPath(placeOf(each), scope)));
      const byPublicId = await Promise.all(passages.map(({ publicId }) => store.passageByPublicId(publicId, scope)));
      const near = await store.nearest("one", vectorOf("query"), scope, 10);
      const ids = everything.map(({ id }) => id);
      const reads = {
        documents: (await store.documents(scope)).map(placeOf),
        byId: (await store.documentsById(ids, scope)).map(placeOf),
        byPath: byPath.flat().map(placeOf),
        byName: ofDocuments((await store.documentsByName(["shared"], scope)).map((each) => each.documentId)),
        byLink: ofDocuments((await store.documentsLinkingTo(["hub"], scope)).map((each) => each.documentId)),
        byPublicId: ofDocuments(byPublicId.flatMap((each) => each?.documentId ?? [])),
        match: await places(store, await store.match(word("tea"), scope, 10)),
        nearest: await places(
          store,
          near.map(({ id }) => id),
        ),
      };
      const expected = positions.map((at) => FILTERED[at]![0]);
      for (const [read, found] of Object.entries(reads)) expect([read, found.sort()]).toEqual([read, expected]);
      const n = expected.length;
      expect(await store.counts(scope)).toEqual({ files: n, passages: n, embedded: n });
    });
  });

  describe("keywords", () => {
    const TEXTS = ["red fox jump", "fox red", "green frog", "c++ v1.2 c# 文字", "redwood bark"];
    const library = () =>
      holding(...TEXTS.map((text, at) => note(`c/${at}`, text, { title: at === 2 ? "Red pond" : "Untitled" })));

    test("queries match what they say", async () => {
      const store = await library();
      const ids = await passageIds(store);
      const cases: [Match, number[]][] = [
        [word("red"), [0, 1, 2]],
        [word("red", "fox"), [0]],
        [word("red", "jump"), []],
        [word("2", "green"), []],
        [{ ...word("red"), prefix: true }, [0, 1, 2, 4]],
        [{ ...word("red", "fo"), prefix: true }, [0]],
        [{ ...word("red"), titleOnly: true }, [2]],
        [{ ...word("red", "po"), titleOnly: true, prefix: true }, [2]],
        [any(word("frog"), word("bark"), word("absent")), [2, 4]],
        [all(word("red"), word("frog")), [2]],
        [all(word("fox"), any(word("jump"), word("frog"))), [0]],
        [without(word("red"), word("fox")), [2]],
        [without(word("fox"), word("red", "fox")), [1]],
        [without(word("red"), { ...word("red"), titleOnly: true }), [0, 1]],
        [any(without(word("fox"), word("jump")), word("bark")), [1, 4]],
        [all(word("c++"), word("c#"), word("v1.2"), word("文字")), [3]],
        [any(word("it's"), word('a"b'), word("b\\"), word("r_d"), word("%")), []],
        [any(), []],
        [all(word("fox"), any(word("fox"), any())), [0, 1]],
      ];
      for (const [match, positions] of cases) {
        const expected = positions.map((at) => ids[at]!);
        expect([match, (await store.match(match, {}, 10)).sort(ascending)]).toEqual([match, expected]);
        const among = (await store.matchAmong(match, ids.slice(1))).sort(ascending);
        expect([match, among]).toEqual([match, expected.filter((id) => id !== ids[0])]);
      }
    });

    test("rare words, repeats and short passages come first", async () => {
      const filler = Array.from({ length: 30 }, (_, at) => note(`c/f${at}`, at < 10 ? "tea cup pot" : "mug cup pot"));
      const store = await holding(
        ...filler,
        note("c/long", `yak ${"mug ".repeat(20)}`),
        note("c/once", "yak cup pot"),
        note("c/twice", "yak pot yak"),
      );
      const best = async (match: Match, limit: number) => places(store, await store.match(match, {}, limit));
      expect(await best(word("yak"), 5)).toEqual(["c/twice", "c/once", "c/long"]);
      expect(await best(any(word("tea"), word("yak")), 2)).toEqual(["c/twice", "c/once"]);
    });

    test("a passage's terms come with those of its neighbours in the same document", async () => {
      const store = await holding(note("c/a", "x"), note("c/b", "b0\nRunning dogs\nb2\nb3", { title: "Pets" }));
      const [, first, second, third] = (await passageIds(store)) as [number, number, number, number];
      const documentId = (await store.documents({}))[1]!.id;
      const terms = { id: second, documentId, position: 1, head: " pet b ", body: " run dog ", length: 2 };
      expect(await store.passageTerms([second, 9999], 0)).toEqual([terms]);
      expect((await store.passageTerms([first], 2)).map(({ id }) => id).sort(ascending)).toEqual([
        first,
        second,
        third,
      ]);
    });

    test("frequencies and the vocabulary count passages", async () => {
      const store = await library();
      const frequencies = await store.frequencies(["red", "fox", "absent", "文字"]);
      expect(Object.fromEntries(frequencies)).toEqual({ red: 3, fox: 2, absent: 0, 文字: 1 });
      const vocabulary = async (...query: [string, number, number, string?]) =>
        Object.fromEntries(await store.vocabulary(...query));
      expect(await vocabulary("re", 0, 200)).toEqual({ red: 3, redwood: 1 });
      expect(await vocabulary("", 0, 200, "dwo")).toEqual({ redwood: 1 });
      expect(await vocabulary("f", 4, 4)).toEqual({ frog: 1 });
      expect(await vocabulary("文", 2, 2)).toEqual({ 文字: 1 });
      expect(await vocabulary("r_", 0, 200)).toEqual({});
      await store.removeDocuments("c", ["4", "0"]);
      expect(await vocabulary("re", 0, 200)).toEqual({ red: 2 });
    });

    test("the frequency of a common term follows each write", async () => {
      const store = await holding(...Array.from({ length: 120 }, (_, at) => note(`c/${at}`, "tea")));
      const tea = async () => (await store.frequencies(["tea"])).get("tea");
      expect([await tea(), await tea()]).toEqual([120, 120]);
      await store.replaceDocuments([note("c/0", "rum")]);
      expect(await tea()).toBe(119);
      await store.removeDocuments("c", ["1"]);
      expect(await tea()).toBe(118);
    });

    test("after random writes the figures equal those of a new index of the same documents", async () => {
      const random = seeded(12);
      const words = "the and of with tea milk und der die nicht ist".split(" ");
      const line = () => Array.from({ length: 1 + random.int(9) }, () => random.pick(words)).join(" ");
      const [store, kept] = [await holding(), new Map<string, NewDocument>()];
      await store.useEmbedder("one");
      for (let step = 0; step < 60; step++) {
        const document = note(`c/${random.int(8)}`, Array.from({ length: random.int(4) }, line).join("\n"));
        if (random.int(4) === 0) {
          kept.delete(document.path);
          await store.removeDocuments("c", [document.path]);
        } else {
          kept.set(document.path, document);
          await store.replaceDocuments([document]);
        }
        if (step % 7 === 0) await embedAll(store);
      }
      const fresh = await holding(...kept.values());
      expect(await store.statistics()).toEqual(await fresh.statistics());
      expect((await store.statistics()).documents).toBe(kept.size);
      expect(await store.vocabulary("", 0, 200)).toEqual(await fresh.vocabulary("", 0, 200));
      expect(await store.check()).toEqual([]);
    });
  });

  describe("vectors", () => {
    async function embedded(...documents: NewDocument[]) {
      const store = await holding(...documents);
      await store.useEmbedder("one");
      await embedAll(store);
      return store;
    }

    test("pending inputs are distinct, the latest first, and may leave out private notes", async () => {
      const store = await holding(note("c/a", "one\ntwo"), note("c/b", "two"), note("d/x", "other"));
      await store.replaceDocuments([note("c/secret", "three", { private: true, title: "T" })]);
      const texts = async (...query: [string[], number, Scope["hidePrivate"]?]) =>
        (await store.unembedded("one", ...query)).flatMap(({ texts }) => texts);
      expect(await texts(["c"], 10)).toEqual(["T\nthree", "Untitled\ntwo", "Untitled\none"]);
      expect(await texts(["c", "d"], 1)).toEqual(["T\nthree"]);
      expect(await texts(["c", "d"], 1, { ...NO_RULES, collections: ["d"] })).toEqual(["Untitled\ntwo"]);
      expect(await texts([], 10)).toEqual([]);
      expect(await store.countUnembedded(null, ["c"])).toBe(4);
      expect(await store.countUnembedded("one", ["c", "d"], NO_RULES)).toBe(4);
      await store.useEmbedder("one");
      await embedAll(store);
      await embedAll(store);
      expect([await store.countUnembedded("one", ["c"]), await store.countUnembedded("two", ["c"])]).toEqual([0, 4]);
      expect(await store.counts({})).toEqual({ files: 4, passages: 5, embedded: 5 });
    });

    test("a passage is found by its closest segment, also among thousands", async () => {
      const store = await holding(note("c/a", Array.from({ length: 2500 }, (_, at) => `line ${at}`).join("\n")));
      await store.useEmbedder("one");
      const inputs = await store.unembedded("one", ["c"], 5000);
      const segmentsOf = (text: string) => [1, 2, 3].map((at) => vectorOf(`${text} ${at}`));
      await store.putVectors(
        "one",
        inputs.map(({ key, texts: [text] }) => ({ key, vector: vectorOf(text), segments: segmentsOf(text) })),
      );
      const query = segmentsOf("Untitled\nline 1234")[2];
      const found = await store.nearest("one", query, {}, 40);
      const id = (await passageIds(store))[1234];
      const whole = expect.closeTo(dot(query, vectorOf("Untitled\nline 1234")), 1.7);
      expect(found[0]).toEqual({ id, similarity: expect.closeTo(1, 2), whole });
      expect(new Set(found.map((each) => each.id)).size).toBe(40);
      const stored = (await store.segmentVectors([id])).get(id)!;
      expect(stored.map((each) => dot(toUnit(each), query) > 0.99)).toEqual([false, false, true]);
      expect(await store.check()).toEqual([]);
    });

    test("a vector that lacks its segments serves until they are made", async () => {
      const store = await holding(note("c/a", "one"));
      await store.useEmbedder("one");
      const [{ key }] = await store.unembedded("one", ["c"], 5);
      await store.putVectors("one", [{ key, vector: vectorOf("old"), segments: null }]);
      await store.replaceDocuments([note("c/a", "one")]);
      const [id] = await passageIds(store);
      const state = async () => [
        (await store.counts({})).embedded,
        await store.countUnembedded("one", ["c"]),
        (await store.segmentVectors([id])).get(id)?.length,
        await store.check(),
      ];
      expect(await state()).toEqual([1, 1, undefined, []]);
      expect((await store.nearest("one", vectorOf("old"), {}, 1))[0].similarity).toBeCloseTo(1);
      await store.putVectors("one", [{ key, vector: vectorOf("new"), segments: [vectorOf("a"), vectorOf("b")] }]);
      await store.putVectors("one", [{ key, vector: vectorOf("old"), segments: null }]);
      expect(await state()).toEqual([1, 0, 2, []]);
      expect((await store.nearest("one", vectorOf("new"), {}, 1))[0].whole).toBeCloseTo(1);
    });

    test("similarities are cosines, and stored vectors keep their direction", async () => {
      const store = await embedded(note("c/a", "one\ntwo\nthree"));
      await store.replaceDocuments([note("c/b", "not embedded")]);
      const ids = await passageIds(store);
      const truth = ["one", "two", "three"].map((text) => vectorOf(`Untitled\n${text}`));
      const query = truth[1]!.map((value, at) => 3 * value + truth[2]![at]!);
      const expected = truth.map((each, at) => ({
        id: ids[at]!,
        similarity: expect.closeTo(dot(each, toUnit(query)), 1.7),
        whole: expect.closeTo(dot(each, toUnit(query)), 1.7),
      }));
      expect((await store.similarities("one", query, ids)).sort((a, b) => a.id - b.id)).toEqual(expected);
      expect(await store.nearest("one", query, {}, 2)).toEqual(expected.slice(1));
      const vectors = await store.vectors(ids);
      expect(vectors.size).toBe(3);
      expect(dot(toUnit(vectors.get(ids[0]!)!), truth[0]!)).toBeGreaterThan(0.999);
    });

    test("a moved note keeps its vectors until they are pruned", async () => {
      const store = await embedded(note("c/a", "one"), note("c/b", "two"), note("c/twin", "two"));
      await store.removeDocuments("c", ["a", "b"]);
      await store.replaceDocuments([note("d/moved", "one")]);
      const [near] = await store.nearest("one", vectorOf("Untitled\none"), { collections: ["d"] }, 5);
      expect(near!.similarity).toBeGreaterThan(0.99);
      await store.removeDocuments("d");
      await store.pruneVectors();
      await store.replaceDocuments([note("c/a", "one")]);
      expect(await store.counts({})).toEqual({ files: 2, passages: 2, embedded: 1 });
    });

    test("a vector that arrives twice, or after its passage is gone, does no harm", async () => {
      const store = await holding(note("c/a", "one"), note("c/b", "two"));
      await store.useEmbedder("one");
      const late = (await store.unembedded("one", ["c"], 5)).map(({ key, texts: [text] }) => ({
        key,
        vector: vectorOf(text),
      }));
      await store.removeDocuments("c", ["a"]);
      await store.putVectors("one", [...late, ...late]);
      await store.putVectors("one", late);
      expect((await store.nearest("one", vectorOf("x"), {}, 5)).length).toBe(1);
      expect(await store.check()).toEqual([]);
    });

    test("another embedder's vectors wait aside, then replace the old ones in one step", async () => {
      const store = await embedded(note("c/a", "one\ntwo"));
      const ids = await passageIds(store);
      await embedAll(store, "two", 20);
      const found = async (embedder: string, dimensions: number) => [
        (await store.nearest(embedder, vectorOf("x", dimensions), {}, 5)).length,
        (await store.similarities(embedder, vectorOf("x", dimensions), ids)).length,
      ];
      expect([await store.embedder(), ...(await found("one", 48)), ...(await found("two", 20))]).toEqual([
        "one",
        ...[2, 2, 0, 0],
      ]);
      await store.useEmbedder("two");
      await store.useEmbedder("two");
      expect([...(await found("one", 48)), ...(await found("two", 20))]).toEqual([0, 0, 2, 2]);
      expect(await store.countUnembedded("one", ["c"])).toBe(2);
      await store.useEmbedder("one");
      await embedAll(store, "one", 4100);
      expect(await found("one", 4100)).toEqual([2, 2]);
      expect(await store.check()).toEqual([]);
    });

    test("vectors of another length, and empty ones, are refused", async () => {
      const store = await embedded(note("c/a", "one"));
      const put = (...vectors: Float32Array[]) =>
        store.putVectors(
          "one",
          vectors.map((vector) => ({ key: "k", vector })),
        );
      const codeOf = (work: Promise<unknown>) => work.then(String, (error) => error.code);
      expect(await codeOf(put(vectorOf("x", 5)))).toBe("embedder-changed");
      expect(await codeOf(store.nearest("one", vectorOf("x", 5), {}, 1))).toBe("embedder-changed");
      expect(await codeOf(store.similarities("one", vectorOf("x", 5), [1]))).toBe("embedder-changed");
      expect(await codeOf(put(vectorOf("x"), vectorOf("x", 5)))).toBe("bad-vectors");
      expect(await codeOf(put(new Float32Array(48)))).toBe("bad-vectors");
      expect(await codeOf(put(new Float32Array(48).fill(Number.NaN)))).toBe("bad-vectors");
    });

    test("a large index finds the true neighbours, in a wide scope and in a narrow one", async () => {
      const sizes = { big: 150, middle: 60, small: 1 };
      const lines = (name: string) => Array.from({ length: 20 }, (_, at) => `${name}x${at}`);
      const names = Object.entries(sizes).flatMap(([of, n]) => Array.from({ length: n }, (_, at) => `${of}/${at}`));
      const store = await embedded(...names.map((name) => note(name, lines(name).join("\n"))));
      for (const collections of [undefined, ["big", "small"], ["middle"], ["small"]]) {
        const ids = await passageIds(store, { collections });
        let found = 0;
        for (let query = 0; query < 10; query++) {
          const vector = vectorOf(`query ${query}`);
          const exact = (await store.similarities("one", vector, ids)).sort((a, b) => b.similarity - a.similarity);
          const near = (await store.nearest("one", vector, { collections }, 100)).map(({ id }) => id);
          expect(new Set(near).size).toBe(Math.min(100, ids.length));
          expect(near.filter((id) => !ids.includes(id))).toEqual([]);
          found += exact.slice(0, 10).filter(({ id }) => near.slice(0, 10).includes(id)).length;
        }
        expect(found).toBeGreaterThanOrEqual(95);
      }
      expect((await store.nearest("one", vectorOf("x"), {}, 1500)).length).toBe(1500);
    });
  });

  describe("the index as a whole", () => {
    test("keeps small values, and everything through compaction and reopening", async () => {
      const { store, data, config } = await open();
      await store.replaceDocuments([note("c/a", "tea"), note("c/b", "milk")]);
      await store.useEmbedder("one");
      await embedAll(store);
      await store.removeDocuments("c", ["b"]);
      const values = [0, "1", false, null, { a: [1] }];
      for (const [at, value] of [...values.entries()])
        for (const each of [9, value]) await store.setMeta(`k${at}`, each);
      await store.compact();
      await data.compact();
      const again = (await open(config.index)).store;
      expect(await Promise.all([0, 1, 2, 3, 4, 5].map((at) => again.meta(`k${at}`)))).toEqual([...values, null]);
      expect(await again.counts({})).toEqual({ files: 1, passages: 1, embedded: 1 });
      expect((await again.match(any(word("tea"), word("milk")), {}, 5)).length).toBe(1);
      expect(await again.check()).toEqual([]);
    });

    test("analyses its documents again when the analyser has changed", async () => {
      const { store, config } = await open();
      await store.replaceDocuments([note("c/a", "tea", { private: true, tags: ["t"] })]);
      await store.useEmbedder("one");
      await embedAll(store);
      const before = await passageIds(store);
      await store.setMeta("analyser", 0);
      const again = (await open(config.index)).store;
      expect(await passageIds(again)).not.toEqual(before);
      expect(await again.counts({ tags: ["t"] })).toEqual({ files: 1, passages: 1, embedded: 1 });
      expect(await again.documents({ hidePrivate: NO_RULES })).toEqual([]);
    });

    test("does not see an index of another name", async () => {
      const long = "é".repeat(63);
      const workspaces = await Promise.all(["a.b", "a_b", "a-b", `${long}1`, `${long}2`].map((name) => open(name)));
      for (const { store, data } of workspaces) {
        expect([await store.documents({}), await data.table("k").list()]).toEqual([[], []]);
        await store.replaceDocuments([note("c/a", "tea")]);
        await data.table("k").put("key", 1);
      }
      await using lock = await workspaces[0]!.store.lock("index", 0);
      await using other = await workspaces[1]!.store.lock("index", 0);
      expect([lock, other]).not.toContain(null);
    });

    test("gives a lock to one holder at a time", async () => {
      const { store, config } = await open();
      const second = (await open(config.index)).store;
      const lock = await store.lock("index", 0);
      expect([await store.lock("index", 0), await second.lock("index", 60)]).toEqual([null, null]);
      await using other = await second.lock("embed", 0);
      expect(other).not.toBeNull();
      const stop = new AbortController();
      const cancelled = second.lock("index", Infinity, stop.signal).catch((error) => error.name);
      stop.abort();
      expect(await cancelled).toBe("AbortError");
      const waiting = second.lock("index", Infinity);
      await lock![Symbol.asyncDispose]();
      await using next = await waiting;
      expect(next).not.toBeNull();
    });

    test("two writers of one note leave one whole version, and a reader never sees a mixture", async () => {
      const { store, config } = await open();
      const second = (await open(config.index)).store;
      const version = (n: number) => note("c/a", Array.from({ length: 3 }, () => `tea v${n}`).join("\n"));
      await store.replaceDocuments([version(0)]);
      const rounds = Array.from({ length: 20 }, async (_, n) => {
        await (n % 2 ? store : second).replaceDocuments([version(n)]);
        return (await store.match(word("tea"), {}, 100)).length;
      });
      expect(new Set(await Promise.all(rounds))).toEqual(new Set([3]));
      expect([...(await store.vocabulary("v", 0, 9)).values()]).toEqual([3]);
      expect(await store.statistics()).toMatchObject({ documents: 1, passages: 3, terms: 6 });
    });
  });

  describe("shelves", () => {
    test("keep each kind's values apart", async () => {
      const { data } = await open();
      const table = data.table<unknown>("one");
      await table.put("k", "first");
      await table.put("k", { b: 1, a: "2" });
      expect(JSON.stringify(await table.get("k"))).toBe('{"b":1,"a":"2"}');
      expect([await data.table("two").get("k"), await data.table("two").delete("k")]).toEqual([null, false]);
      expect([await table.delete("k"), await table.get("k")]).toEqual([true, null]);
    });

    test("list in byte order, by prefix and in pages", async () => {
      const table = (await open()).data.table<number>("k");
      const keys = ["", "B", "a", "a/1", "a/é", "a/😀", "a/\u{10ffff}z", "a0", "a_", "b"];
      for (const key of keys.toReversed()) await table.put(key, 1);
      const list = async (range = {}) => (await table.list(range)).map(({ key }) => key);
      expect(await list()).toEqual(keys);
      expect(await list({ prefix: "a/" })).toEqual(keys.slice(3, 7));
      expect(await list({ prefix: "a_" })).toEqual(["a_"]);
      expect(await list({ prefix: "a/", after: "a/1", limit: 2 })).toEqual(keys.slice(4, 6));
      expect(await list({ after: "", limit: 1 })).toEqual(["B"]);
    });

    test("update in one step, also a key that is not there yet", async () => {
      const { data, config } = await open();
      const tables = [data, (await open(config.index)).data].map((each) => each.table<number>("k"));
      const counts = Array.from({ length: 30 }, (_, at) => tables[at % 2]!.update("n", (n) => (n ?? 0) + 1));
      expect(new Set(await Promise.all(counts)).size).toBe(30);
      const refusal = new Error("no");
      const refuse = () => {
        throw refusal;
      };
      expect(await tables[0]!.update("n", refuse).catch((error) => error)).toBe(refusal);
      expect(await tables[0]!.get("n")).toBe(30);
      expect([await tables[0]!.update("n", () => null), await tables[1]!.list()]).toEqual([null, []]);
    });
  });
}

describe("SQLite", () => contract(() => ({})));

describe.skipIf(!POSTGRES_BIN)("Postgres", () => {
  let postgres: Postgres;
  beforeAll(async () => {
    postgres = await startPostgres();
  });
  afterAll(() => postgres[Symbol.asyncDispose]());
  contract(() => ({ BRAIN_DATABASE_URL: postgres.url }));
});
