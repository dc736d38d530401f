import { describe, expect, test } from "bun:test";
import { parseNote } from "../../src/document/note.ts";
import { addSource } from "../../src/indexing/sources.ts";
import { dayOf } from "../../src/language/days.ts";
import { wordsOf } from "../../src/search/query/words.ts";
import { previewOf } from "../../src/service/previews.ts";
import { library, OTHER_NOTES } from "../support/library.ts";
import { seeded } from "../support/random.ts";
import { writeFiles } from "../support/sandbox.ts";

const daysAgo = (days: number) => dayOf(Date.now() - days * 86_400_000);

test.each([
  ["Ticket ABC-0042 is open", ["ABC-0042", '"ABC-0042"', "abc0042", "0042"]],
  ["Call load_user_file first", ["load_user_file", "user file", "loadUserFile"]],
  ["See parseHttpHeader", ["parseHttpHeader", "http header", "parsehttpheader"]],
  ["It lives in src/app/main.ts now", ["src/app/main.ts", "main.ts", "app"]],
  ["We use @acme/ui here", ["@acme/ui", "acme"]],
  ["Buy crème".normalize("NFD"), ["crème", "crème".normalize("NFD"), "creme"]],
  ["내일 회의를 합니다", ["회의", "회의".normalize("NFD")]],
  ["회의".normalize("NFD"), ["회의"]],
  ["Odada ışık yok", ["IŞIK", "isik"]],
  ["Die Straße ist gesperrt", ["strasse", "STRASSE"]],
  ["明天下午开会讨论预算", ["预算", "会"]],
  ["東京都に行きます", ["東京"]],
  ["พรุ่งนี้ประชุมเรื่องงบประมาณ", ["ประชุม"]],
  ["Мы обсуждали новые договоры с поставщиком", ["договор", "новый"]],
  ["Wir haben die Verträge mit dem Lieferanten und der Bank besprochen", ["Vertrag"]],
  ["Die Miete ist in dem Vertrag mit der Bank geregelt", ["Was ist mit dem Mietvertrag?"]],
  ["Мы выиграли два кубка в этом году", ["кубок"]],
  ["Los contratos de la empresa se firmaron en el norte", ["contrato"]],
  ["Toplantılarda bütçeyi konuştuk ve bir karar aldık", ["toplantı", "butce"]],
  ["ناقشنا الميزانية اليوم", ["ميزانية"]],
  ["I bought a kayak", ["buy"]],
  ["It cost 1,200 euros", ["1200"]],
  ["Send an e-mail", ["email"]],
  ["The Who played", ["The Who"]],
])("a note with %p is found by %p", async (text, queries) => {
  await using brain = await library({ ...OTHER_NOTES, "note.md": text });
  for (const query of queries) expect([query, (await brain.paths(query))[0]]).toEqual([query, "note.md"]);
});

test.each([
  [
    { "a.md": "Release 1.2.3 is out", "b.md": "Release 3.2.1 is out" },
    { "1.2.3": "a.md", "3.2.1": "b.md" },
  ],
  [
    { "a.md": "Notes on C", "b.md": "Notes on C++", "d.md": "Notes on C#" },
    { C: "a.md", "C++": "b.md", "c#": "d.md" },
  ],
  [{ "lease.md": "Rent is due monthly.", "b.md": "Nothing here" }, { "what does the lease say?": "lease.md" }],
  [
    { "a.md": "Die Kosten für den Mietvertrag und die Bank", "b.md": "Die Kosten für den Urlaub und die Bank" },
    { "Kosten für den Vertrag": "a.md" },
  ],
  [
    { "a.md": "Lead pipes, and lead paint", "b.md": "The hall has a new LED on its ceiling, by the stairs" },
    { LED: "b.md", lead: "a.md" },
  ],
  [
    { "a.md": "A fishing net, and a net bag", "b.md": "The service was rewritten in .NET over the summer" },
    { ".NET": "b.md", net: "a.md" },
  ],
  [
    { ...OTHER_NOTES, "tr.md": "Toplantılarda bütçeyi konuştuk" },
    { toplantı: "tr.md", bütçe: "tr.md" },
  ],
  [{ "only.md": "tea" }, { tea: "only.md" }],
])("the right one of %j is first", async (files, first) => {
  await using brain = await library(files);
  for (const [query, path] of Object.entries(first)) expect((await brain.paths(query))[0]).toBe(path);
});

test.each([
  ["de", "Die Brücke über den Fluss ist mit der Zeit verfallen. Sie trägt zwei Gleise.", "Wie viele Gleise gibt es?"],
  ["tr", "Köprü geçen hafta açıldı ve şimdi çok kalabalık.", "Köprü ne zaman açıldı, adı neydi?"],
  ["ru", "Мост через реку открыли весной.", "Как называется мост и кем он является?"],
  ["zh", "大桥在春天通车。", "大桥叫什么名字?"],
])("in %s the words that frame a question need not be in its note", async (_, text, question) => {
  await using brain = await library({ ...OTHER_NOTES, "note.md": text });
  expect(await brain.ask(question)).toMatchObject({ status: "answered", sources: [{ path: "note.md" }] });
});

test("a note that shares the best hits' words rises above one that matches as well, but never to the top", async () => {
  const words = "aileron flutter damping";
  await using brain = await library({
    ...OTHER_NOTES,
    "best.md": `Wing wing wing tests: ${words}`,
    "a-stranger.md": "Wing: hospital visiting corridor and some more",
    "kindred.md": `Wing: ${words} and some more`,
  });
  const { hits } = await brain.search("wing", { explain: true });
  expect(hits.map(({ path }) => path)).toEqual(["best.md", "kindred.md", "a-stranger.md"]);
  expect(hits.map(({ explain }) => "company" in explain!.signals)).toEqual([false, true, false]);
});

test("a capital letter by itself is no word of another language", () => {
  expect(wordsOf("CJ E&M issued an EP in October", ["en"]).language).toBe("en");
});

describe("operators", () => {
  const files = {
    "a.md": "# Red apple\n\nA red apple and a green pear were running low.",
    "b.md": "---\nauthor: Kevin Kelly\n---\nThe apple is red. Bananas are not.",
    "c.md": "A green pear alone, said Kevin. To be or not to be.",
  };
  test.each([
    ['"red apple"', ["a.md"]],
    ['"apple red"', []],
    ['"to be or not to be"', ["c.md"]],
    ["apple -pear", ["b.md"]],
    ["apple NOT pear", ["b.md"]],
    ['pear -"red apple"', ["c.md"]],
    ["apple AND pear", ["a.md"]],
    ["banana OR alone", ["b.md", "c.md"]],
    ["(banana OR pear) AND red", ["a.md", "b.md"]],
    ["green AND (alone OR banana)", ["c.md"]],
    ["bana*", ["b.md"]],
    ["runni*", ["a.md"]],
    ["title:apple", ["a.md"]],
    ["author:kevin", ["b.md"]],
    ["unknown:bananas", ["b.md"]],
    ["banana (alone)", ["b.md", "c.md"]],
    ["banana AND", ["b.md"]],
    ['"banana', ["b.md"]],
    ["-apple", []],
  ])("%s finds %j", async (query, found) => {
    await using brain = await library(files);
    expect((await brain.paths(query, { limit: 10 })).sort()).toEqual(found);
  });

  test("no jumble of operators is an error", async () => {
    await using brain = await library(files);
    const random = seeded(1);
    const pieces = [
      '"',
      "(",
      ")",
      "*",
      "-",
      "AND",
      "OR",
      "NOT",
      "title:",
      "a:",
      "apple",
      "pea",
      " ",
      " ",
      "\0",
      "\ud800",
      "'",
      "^",
      "预",
      "+",
      "#",
      "NEAR",
    ];
    const jumbles = Array.from(
      { length: 400 },
      () => `${Array.from({ length: 1 + random.int(10) }, () => random.pick(pieces)).join("")}?`,
    );
    for (const query of [
      ...jumbles,
      "what's the plan, then?",
      "what did we do",
      "(".repeat(5000),
      "-".repeat(5000),
      "NOT ".repeat(5000),
    ]) {
      for (const { score } of (await brain.search(query)).hits) expect(score).toBeWithin(0, 1.0001);
    }
  });
});

test.each([
  ["wikilnks", "wikilinks"],
  ["authenticatoin wikilinks", "authentication wikilinks"],
  ["wkiilinks", "wikilinks"],
  ["horse wikilinks", undefined],
])("%p is searched as %p", async (query, corrected) => {
  await using brain = await library({ ...OTHER_NOTES, "a.md": "The house style: wikilinks, and authentication." });
  const result = await brain.search(query);
  expect([result.corrected, result.hits[0]?.path]).toEqual([corrected, "a.md"]);
});

test("filters apply before the cut", async () => {
  const crowd = Array.from({ length: 5000 }, (_, at) => `## Part ${at}\n\n${"Budget review. ".repeat(20)}Item ${at}.`);
  await using brain = await library({
    "crowd.md": crowd.join("\n\n"),
    "work/old.md":
      "---\ndate: 2020-05-06\ntags: [money/tax]\nstatus: Open\n---\nA long aside that mentions the budget once.",
  });
  writeFiles(`${brain.box.dir}/b`, { "one.md": "Some words, a budget, and more words." });
  await addSource(brain.workspace, `${brain.box.dir}/b`, { embed: false });
  expect(await brain.paths("budget review", { collections: ["b"] })).toEqual(["one.md"]);
  const narrow = [
    { paths: ["work"] },
    { tags: ["money"] },
    { where: { status: "open" } },
    { until: "2020" },
    { since: "2020-05", until: "May 2020" },
  ];
  for (const filter of narrow) expect(await brain.paths("budget review", filter)).toEqual(["work/old.md"]);
  expect(brain.search("budget", { since: "2020-13-01" })).rejects.toMatchObject({ code: "usage" });
});

test("a time favours the notes of that time, with or without another word", async () => {
  await using brain = await library({
    [`${daysAgo(1)}.md`]: "Fixed the gate.",
    [`${daysAgo(7)}.md`]: "Painted the gate.",
    "2024-03-05.md": "Bought the gate.",
  });
  const expected = {
    "gate yesterday": daysAgo(1),
    "dün ne yaptım?": daysAgo(1),
    "the gate in March 2024": "2024-03-05",
    "what did I do 7 days ago?": daysAgo(7),
  };
  for (const [query, day] of Object.entries(expected)) expect((await brain.paths(query))[0]).toBe(`${day}.md`);
  const lastWeek = await brain.paths("what did I do last week?");
  expect(lastWeek).toContain(`${daysAgo(7)}.md`);
  expect(lastWeek).not.toContain("2024-03-05.md");
});

test("a collection's description helps it to be found", async () => {
  await using brain = await library(OTHER_NOTES);
  writeFiles(`${brain.box.dir}/k`, { "soup.md": "Boil the leeks." });
  await addSource(brain.workspace, `${brain.box.dir}/k`, { embed: false, context: "Family recipes" });
  expect(await brain.paths("recipes")).toEqual(["soup.md"]);
});

test("the floor hides weak hits, -n lifts it, and a weak best hit scores low", async () => {
  await using brain = await library({
    ...OTHER_NOTES,
    "a.md": "Quarterly revenue forecast meeting",
    "b.md": "A meeting of sorts, long ago, somewhere",
  });
  expect(await brain.paths("quarterly revenue forecast meeting")).toEqual(["a.md"]);
  expect(await brain.paths("quarterly revenue forecast meeting", { limit: 5 })).toEqual(["a.md", "b.md"]);
  expect((await brain.search("quarterly revenue forecast")).hits[0]!.score).toBeGreaterThan(0.7);
  expect((await brain.search("xylophone zeppelin quagmire meeting")).hits[0]!.score).toBeLessThan(0.3);
});

test("an empty or enormous query is refused by name", async () => {
  await using brain = await library(OTHER_NOTES);
  expect(brain.search(" ")).rejects.toMatchObject({ code: "usage" });
  expect(brain.search("a ".repeat(60_000))).rejects.toMatchObject({ code: "query-too-long" });
});

test("a blank form ranks under a note that fills it in, unless the query asks for a template", async () => {
  await using brain = await library({
    ...OTHER_NOTES,
    "Templates/Film.md": "Director:\nRating:\n",
    "Shane.md": "A western that we saw in May.\n\nDirector: Stevens\nRating: 7\n",
  });
  expect((await brain.paths("director rating"))[0]).toBe("Shane.md");
  expect((await brain.paths("director rating template"))[0]).toBe("Templates/Film.md");
});

test("the preview of a note that is only front matter shows its fields in a line", () => {
  const text = '---\ngenre:\n  - "[[Jazz]]"\n  - Soul\nyear: 1959\n---';
  expect(previewOf({ text }, parseNote(text).blocks, "jazz", 80).join("")).toBe("genre: Jazz, Soul · year: 1959");
});
