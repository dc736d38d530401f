/** Documents as an earlier release stored them. */
import { expect, test } from "bun:test";
import { Service } from "../../src/service/service.ts";
import { wholeDocuments } from "../../src/store/whole.ts";
import { vectorOf } from "../support/documents.ts";
import { library } from "../support/library.ts";

test("a list reads them again, and a note that gains a title keeps its vectors", async () => {
  await using brain = await library({ "a.md": "title:: Given\n\n- TODO water the plants" });
  const { store } = brain.workspace;
  const service = new Service(brain.workspace);
  await (await service.sources.records("books")).put({ name: "Dune", pages: 412 });
  for await (const batch of wholeDocuments(store)) {
    await store.replaceDocuments(batch.map((each) => ({ ...each, title: "a", fields: {}, pipelineVersion: "1.x" })));
  }
  await store.useEmbedder("one");
  const inputs = await store.unembedded("one", ["notes"], 100);
  await store.putVectors(
    "one",
    inputs.map(({ key, texts: [text] }) => ({ key, vector: vectorOf(text) })),
  );
  // Any change makes the folder's documents be looked at, as a new release does.
  brain.box.write({ "empty.md": "" });

  expect((await service.reading.tasks()).tasks).toMatchObject([{ title: "Given" }]);
  expect(await store.counts({ collections: ["notes"] })).toMatchObject({ passages: 1, embedded: 1 });
  expect((await service.reading.files({ conditions: ["pages>400"] })).total).toBe(1);
});
