import { describe, expect, test } from "bun:test";
import { embedPending } from "../../src/indexing/embed.ts";
import { library, OTHER_NOTES } from "../support/library.ts";
import { mockProvider } from "../support/provider-mocks.ts";

const NOTES = {
  ...OTHER_NOTES,
  "car.md": "The automobile would not start, so a mechanic replaced its battery.",
  "db.md": "We picked Postgres",
  "de.md": "Der Vertrag mit dem Vermieter ist bis zum Sommer gültig und wird nicht verlängert.",
};

describe.each(["all-MiniLM-L6-v2", "e5-small-v2"])("with %s", (embedder) => {
  test("meaning finds and answers what words cannot, and refuses the unrelated", async () => {
    using mock = mockProvider("It was the battery [car.md].");
    await using brain = await library(NOTES, { embed: true, env: { ...mock.env.anthropic, BRAIN_EMBEDDER: embedder } });
    const question = "vehicle broke down";
    expect(await brain.paths(question, { retrieval: "keyword" })).toEqual([]);
    expect((await brain.paths(question))[0]).toBe("car.md");
    expect((await brain.ask("how to tame a zebra")).status).toBe("not-found");
    expect((await brain.ask("Who won the battle of Trafalgar?")).status).toBe("not-found");
    expect(mock.requests).toHaveLength(0);
    expect((await brain.ask(question)).sources[0]!.path).toBe("car.md");
    expect((await brain.ask("which database was picked?")).sources[0]!.path).toBe("db.md");
  });
});

test("hybrid search: new notes, other languages, both fusions and the reranker", async () => {
  await using brain = await library(NOTES, { embed: true });
  brain.box.write({ "pet.md": "Our puppy chewed the sofa." });
  brain.workspace.config.settings["fresh.budget_ms"] = 60_000;
  expect(await brain.search("dog damaged furniture")).toMatchObject({
    retrieval: "hybrid",
    hits: { 0: { path: "pet.md" } },
    pending: { passages: 0 },
  });

  const german = "Bis wann ist der Vertrag gültig?";
  expect((await brain.search(german)).hits).toEqual((await brain.search(german, { retrieval: "keyword" })).hits);

  const [best] = (await brain.search("why would the automobile not start?", { rerank: true, explain: true })).hits;
  expect(best).toMatchObject({ path: "car.md", explain: { ranks: { orig: 0 } } });
  expect(best!.explain!.signals.rerank).toBeWithin(0.9, 1);

  brain.workspace.config.settings["search.fusion"] = "rank";
  expect((await brain.paths("mechanic for a vehicle"))[0]).toBe("car.md");
});

test("a search that an embedder's change overtakes starts again with the new one", async () => {
  await using brain = await library(NOTES, { embed: true });
  const { workspace } = brain;
  const { store, config } = workspace;
  const { nearest } = store;
  store.nearest = async (...call) => {
    store.nearest = nearest;
    const changed = { settings: { ...config.settings, embedder: "e5-small-v2" }, origins: { embedder: "flag" } };
    await embedPending({ ...workspace, config: { ...config, ...changed } }, { mayChange: true });
    return nearest(...call);
  };
  expect((await brain.paths("vehicle broke down", { retrieval: "vector" }))[0]).toBe("car.md");
  expect(await store.embedder()).toBe("e5-small-v2");
});

test("an expander's junk changes nothing at the top, and a good variant finds more", async () => {
  using mock = mockProvider("lex: tomatoes slugs lettuce\nlex: invoice overdue\nvec: final interview candidates");
  await using brain = await library(NOTES, { env: { ...mock.env.local, BRAIN_OFFLINE: "1" } });
  expect((await brain.paths("automobile battery", { expand: true }))[0]).toBe("car.md");
  mock.reply("lex: automobile mechanic");
  const { hits } = await brain.search("vehicle repair", { expand: true, explain: true });
  expect(hits[0]).toMatchObject({ path: "car.md", explain: { ranks: { lex0: 0 } } });
});
