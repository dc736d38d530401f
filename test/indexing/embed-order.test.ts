/** What is embedded first, and what `status` says meanwhile. */
import { describe, expect, test } from "bun:test";
import { utimesSync } from "node:fs";
import { join } from "node:path";
import { embedPending } from "../../src/indexing/embed.ts";
import { get } from "../../src/service/get.ts";
import { status } from "../../src/service/status.ts";
import { collectionTable } from "../../src/store/collections.ts";
import { library } from "../support/library.ts";
import { eventually } from "../support/models.ts";
import type { Files } from "../support/sandbox.ts";
import { eachStore } from "../support/stores.ts";
import { slowEmbedder } from "../support/team.ts";

const daysAgo = (days: number) => new Date(Date.now() - days * 86_400_000);
const message = (word: string, age: number) =>
  `From a@example.org Mon Jan  1 00:00:00 2024\nFrom: a@example.org\nMessage-ID: <${word}@example.org>\n` +
  `Date: ${daysAgo(age).toUTCString()}\nSubject: Mail\n\nTopic ${word}.\n\n`;
const AGES = { alder: 40, birch: 2, cedar: 400, dogwood: 10 };
const topicOf = (text: string) => /Topic (\w+)/.exec(text)?.[1] ?? [];

describe.each(eachStore())("embedding on $name", ({ env }) => {
  /** Notes of those ages, indexed by keywords and waiting for their vectors. */
  async function waiting(more: Files = {}) {
    const service = slowEmbedder();
    const brain = await library({}, { env: { ...(await env()), ...service.env, BRAIN_EMBEDDING_BATCH: "1" } });
    const { box, workspace } = brain;
    for (const [word, age] of Object.entries(AGES)) {
      box.write({ [`${word}.md`]: `Topic ${word}.` });
      utimesSync(join(box.notes, `${word}.md`), daysAgo(age), daysAgo(age));
    }
    box.write(more);
    await eventually(async () => (await brain.search("topic")).pending.files === 0);
    await collectionTable(workspace.data).update("notes", (each) => each && { ...each, embed: true });
    return {
      ...brain,
      service,
      order: async (embedder = "any") =>
        (await workspace.store.unembedded(embedder, ["notes"], 99)).flatMap(({ texts }) => topicOf(texts[0]!)),
      async [Symbol.asyncDispose]() {
        await brain[Symbol.asyncDispose]();
        service[Symbol.dispose]();
      },
    };
  }

  test("the notes edited last come first, and a mailbox's messages by their own dates", async () => {
    const mailbox = message("middle", 20) + message("newest", 5) + message("oldest", 900);
    await using notes = await waiting({ "inbox.mbox": mailbox });
    const expected = ["birch", "newest", "dogwood", "middle", "alder", "cedar", "oldest"];
    expect(await notes.order()).toEqual(expected);
    await notes.workspace.store.useEmbedder("any");
    expect(await notes.order()).toEqual(expected);
  });

  test("a note that is opened goes ahead, also of a message dated in the future", async () => {
    await using notes = await waiting({ "inbox.mbox": message("future", -300) });
    await get(notes.workspace, "cedar");
    await notes.workspace.store.useEmbedder("any");
    expect(await notes.order()).toEqual(["cedar", "future", "birch", "dogwood", "alder"]);
  });

  test("so does one that is opened while the others are being embedded", async () => {
    const newer = Object.fromEntries(Array.from({ length: 8 }, (_, at) => [`${at}.md`, `Topic new${at}.`]));
    await using notes = await waiting(newer);
    const { workspace, service } = notes;
    let opened: Promise<unknown> | undefined;
    service.before = async (texts) => {
      if (texts.flatMap(topicOf).length > 0) opened ??= get(workspace, "cedar");
      await opened;
      return undefined;
    };
    await embedPending(workspace);
    const order = service.embedded.flatMap(topicOf);
    expect(order.slice(0, 6)).toContain("cedar");
    expect([order.length, new Set(order).size]).toEqual([12, 12]);
  });

  test("so do the notes that Obsidian has opened last", async () => {
    const lastOpenFiles = ["cedar.md", "gone.md", 7];
    await using notes = await waiting({ ".obsidian/workspace.json": JSON.stringify({ lastOpenFiles }) });
    await embedPending(notes.workspace);
    // Two batches are under way at once, and either may arrive first.
    expect(notes.service.embedded.flatMap(topicOf).slice(0, 2)).toContain("cedar");
  });

  test("status gives the time left while it runs, and after it was cut short", async () => {
    await using notes = await waiting();
    const { workspace, service, box } = notes;
    const embedding = async () => (await status(workspace)).embedding;
    expect(await embedding()).toEqual({ running: false, passages: 4, secondsLeft: null });

    const [stop, held] = [new AbortController(), Promise.withResolvers<undefined>()];
    service.before = async (texts) => (/alder|cedar/.test(texts.join()) ? held.promise : undefined);
    const run = embedPending(workspace, { signal: stop.signal }).catch(() => {});
    await eventually(async () => (await embedding())?.passages === 2 && (await embedding())?.secondsLeft);
    expect(await embedding()).toMatchObject({ running: true });
    expect((await box.run(["status"])).stdout).toMatch(/Embedding +2 passages to go, about \d+s left\n/);

    stop.abort();
    await run;
    expect((await box.run(["status"])).stdout).toMatch(/2 passages not embedded yet\. That takes about \d+s\./);
    held.resolve(undefined);
    await embedPending(workspace);
    expect(await embedding()).toBeNull();
  });
});
