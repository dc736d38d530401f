import { expect, test } from "bun:test";
import { embedInBackground, embedPending } from "../../src/indexing/embed.ts";
import type { Settings } from "../../src/settings/all.ts";
import { collectionTable } from "../../src/store/collections.ts";
import { closeWorkspace, openWorkspace } from "../../src/store/open.ts";
import { type Answer, embeddingService, inOrder } from "../support/embedding-service.ts";
import { eventually, failureOf, modelBox } from "../support/models.ts";

/** Twelve notes, the first of them private, and a server that stands in for the embedders. */
async function indexed(settings: Partial<Settings> = {}) {
  const service = embeddingService();
  const providers = { lab: { base_url: service.base_url }, cloud: { base_url: service.base_url, remote: true } };
  const box = modelBox({ providers, embedder: "lab:first", "embedding.batch": 2, "request.retries": 0, ...settings });
  const workspace = await openWorkspace(box.config, box.notify);
  const add = async (collection: string, texts: string[], embed = true) => {
    await collectionTable(workspace.data).put(collection, {
      name: collection,
      kind: "stored",
      root: null,
      mask: [],
      exclude: [],
      context: "",
      embed,
    });
    await workspace.store.replaceDocuments(
      texts.map((text) => ({
        ...{
          collection,
          path: `${text}.md`,
          stamp: "",
          hash: text,
          pipelineVersion: "",
          modified: 0,
          origin: "record",
          title: text,
          text,
          date: null,
        },
        ...{ private: text === "note 0", aliases: [], tags: [], fields: {}, links: [], blocks: [] },
        passages: [{ start: 0, end: text.length, heading: "", startLine: 1, endLine: 1, page: null, date: null }],
      })),
    );
  };
  await add(
    "notes",
    Array.from({ length: 12 }, (_, at) => `note ${at}`),
  );
  const isNotes = ({ input }) => /note \d/.test(input[0]);
  return {
    ...workspace,
    box,
    add,
    sent: () => service.requests.filter(isNotes).flatMap(({ input }) => input),
    /** Serves this many batches of notes well, and answers the rest so. */
    after(batches: number, answer: Answer) {
      const each: Answer = (body) => (isNotes(body) && batches-- <= 0 ? answer(body) : inOrder(body));
      service.answers.splice(0, Infinity, ...Array(99).fill(each));
    },
    mend: () => service.answers.splice(0),
    embedded: async () => (await workspace.store.counts({})).embedded,
    async [Symbol.asyncDispose]() {
      service[Symbol.dispose]();
      await closeWorkspace(workspace);
      await box[Symbol.asyncDispose]();
    },
  };
}

const broken: Answer = () => new Response("", { status: 500 });

test("embeds each passage once, newest first, with progress, and only where it is wanted", async () => {
  await using index = await indexed();
  await index.add("keywords", ["note 99"], false);
  expect(await embedPending(index)).toEqual({ embedded: 12, pending: 0 });
  expect(await embedPending(index)).toEqual({ embedded: 0, pending: 0 });
  expect(index.sent()).toHaveLength(12);
  expect(index.sent().slice(0, 4).join()).toContain("note 11");
  expect(index.box.notices.at(-1)).toMatchObject({ type: "progress", done: 12, total: 12 });
});

test("a failed run keeps what it had, and the next does only the rest", async () => {
  await using index = await indexed();
  index.after(2, broken);
  expect((await failureOf(embedPending(index))).code).toBe("provider-failed");
  expect(await index.embedded()).toBe(4);
  index.mend();
  expect(await embedPending(index)).toEqual({ embedded: 8, pending: 0 });
});

test.each(["lab:second", "lab:wide"])(
  "a change to %s takes effect only once all collections are done",
  async (next) => {
    await using index = await indexed();
    await index.add("more", ["note 50"]);
    await embedPending(index);
    const before = await index.store.vectors([1]);
    index.config.settings.embedder = next;
    index.after(2, broken);
    await failureOf(embedPending(index, { collections: ["notes"], mayChange: true }));
    expect([await index.store.embedder(), await index.embedded(), await index.store.vectors([1])]).toEqual([
      "lab:first",
      13,
      before,
    ]);
    index.mend();
    expect(await embedPending(index, { collections: ["notes"], mayChange: true })).toEqual({ embedded: 9, pending: 0 });
    expect([await index.store.embedder(), await index.embedded()]).toEqual([next, 13]);
    expect(await index.store.vectors([1])).not.toEqual(before);
  },
);

test("a default never changes the embedder of an index", async () => {
  await using index = await indexed();
  await embedPending(index);
  index.config.settings.embedder = "";
  await index.add("notes", ["note 12"]);
  expect(await embedPending(index, { mayChange: true })).toEqual({ embedded: 1, pending: 0 });
  expect(await index.store.embedder()).toBe("lab:first");
});

test("an embedder that cannot be had is not recorded", async () => {
  await using index = await indexed({ embedder: "nomic-embed-text-v1.5", offline: true });
  expect((await failureOf(embedPending(index))).code).toBe("model-missing");
  expect(await index.store.embedder()).toBeNull();
});

test("private notes are not sent to a remote embedder", async () => {
  await using index = await indexed({ embedder: "cloud:first" });
  expect(await embedPending(index)).toEqual({ embedded: 11, pending: 0 });
  expect(index.sent().join()).not.toContain("note 0");
});

test("with a budget it waits neither for a slow model nor for another writer", async () => {
  await using index = await indexed();
  index.after(0, () => new Promise(() => {}));
  expect(await embedPending(index, { budgetMs: 50 })).toEqual({ embedded: 0, pending: 12 });
  await using _lock = await index.store.lock("embed", 0);
  expect(await embedPending(index, { budgetMs: 600_000 })).toEqual({ embedded: 0, pending: 12 });
});

test("without one it waits its turn, and says so", async () => {
  await using index = await indexed();
  const lock = await index.store.lock("embed", 0);
  const run = embedPending(index);
  await eventually(() => index.box.said().includes("waiting"));
  await lock![Symbol.asyncDispose]();
  expect(await run).toEqual({ embedded: 12, pending: 0 });
});

test("the host tells why its background work failed, and finishes it when asked again", async () => {
  await using index = await indexed();
  index.after(1, broken);
  await embedInBackground(index, { mayChange: true });
  expect(await eventually(async () => (await index.box.status())?.embedding[0]?.error)).toMatchObject({
    code: "provider-failed",
  });
  index.mend();
  await embedInBackground(index, { mayChange: true });
  await eventually(async () => (await index.box.status())?.embedding.length === 0);
  expect(await index.embedded()).toBe(12);
});
