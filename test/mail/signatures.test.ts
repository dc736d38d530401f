import { describe, expect, test } from "bun:test";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { deleteStored, putUpload } from "../../src/indexing/stored.ts";
import { updateIndex } from "../../src/indexing/update.ts";
import { clientAudience } from "../../src/privacy/audience.ts";
import { search } from "../../src/search/search.ts";
import { findForgetTarget, forget } from "../../src/service/forget.ts";
import { mbox } from "../formats/builders.ts";
import { library } from "../support/library.ts";
import { eachStore } from "../support/stores.ts";
import { itemOf, message } from "./support.ts";

const SIGNATURE = "--\nPia Holt\nQuayside Boilers, 020 7946 0000";
const signed = (day: number, headers?: string) =>
  message({ id: `m${day}`, day, headers, body: `Text ${day}.\n\n${SIGNATURE}` });
const replyTo = (parent: string) =>
  message({ id: "reply", day: 9, to: [parent], body: "Agreed.\n\n> The gaskets cost ninety pounds each." });

describe.each(eachStore())("on $name, a signature", ({ env }) => {
  test("passes from a deleted message to an open one that had it, and on", async () => {
    const all = [signed(1), signed(2, "Sensitivity: Private"), signed(3), signed(4)];
    await using notes = await library({ "in.mbox": mbox(...all) }, { env: await env() });
    const keepers = async (...left: string[]) => {
      notes.box.write({ "in.mbox": mbox(...left) });
      await updateIndex(notes.workspace);
      const { hits } = await notes.search("quayside", { includePrivate: true });
      for (const { text } of hits) expect(text).toMatch(new RegExp(`Text \\d.\n\n${SIGNATURE}$`));
      return hits.map(({ item }) => item);
    };
    expect(await keepers(signed(1, "X-Mozilla-Status: 0009"), ...all.slice(1))).toEqual([itemOf("m4")]);
    expect(await keepers(all[1]!, all[2]!)).toEqual([itemOf("m3")]);
    expect(await keepers(all[1]!)).toEqual([itemOf("m2")]);
    expect((await search({ ...notes.workspace, audience: clientAudience({}) }, "quayside")).hits).toEqual([]);
  });

  test.each([
    ["message", { "in.mbox": mbox(signed(1), signed(2)) }, `in.mbox#${itemOf("m1")}`],
    ["file", { "a.eml": signed(1), "b.eml": signed(2) }, "a.eml"],
  ])("passes on from a %s that is forgotten", async (_, files, name) => {
    await using notes = await library(files, { env: await env() });
    await forget(notes.workspace, await findForgetTarget(notes.workspace, `notes/${name}`));
    const { hits } = await notes.search("quayside");
    expect(hits.map(({ text }) => text)).toEqual([expect.stringContaining(`Text 2.\n\n${SIGNATURE}`)]);
  });

  test("passes on within an upload when a message of it is forgotten, also after a rebuild", async () => {
    await using notes = await library({ "a.md": "Tea" }, { env: await env() });
    const bytes = Buffer.from(mbox(signed(1), signed(2), signed(3, "Sensitivity: Private")));
    await putUpload(notes.workspace, { collection: "up", name: "in.mbox", bytes });
    const keepers = async () => (await notes.search("quayside", { includePrivate: true })).hits.map(({ item }) => item);
    await forget(notes.workspace, await findForgetTarget(notes.workspace, `up/in.mbox#${itemOf("m1")}`));
    expect(await keepers()).toEqual([itemOf("m2")]);
    await updateIndex(notes.workspace, { rebuild: true });
    expect(await keepers()).toEqual([itemOf("m2")]);
  });

  test("stays in the owner's mail when an upload that has it is deleted, and so does a quotation", async () => {
    await using notes = await library({ "a.md": "Tea" }, { env: await env() });
    const bytes = Buffer.from(mbox(signed(1), signed(2, "Sensitivity: Private")));
    await putUpload(notes.workspace, { collection: "up", name: "in.mbox", bytes });
    notes.box.write({ "b.eml": signed(3) });
    await updateIndex(notes.workspace);
    await deleteStored(notes.workspace, "up", "in.mbox");
    expect(await notes.paths("quayside")).toEqual(["b.eml"]);
    notes.box.write({ "c.eml": replyTo("m2") });
    expect(await notes.paths("gaskets")).toEqual(["c.eml"]);
  });

  test("passes on from a file that can no longer be read, whose private words stay out of a reply", async () => {
    const files = { "a.eml": signed(1, "Sensitivity: Private"), "b.eml": signed(2, "Sensitivity: Private") };
    await using notes = await library(files, { env: { ...(await env()), BRAIN_LIMITS_FILE_MB: "1" } });
    notes.box.write({ "a.eml": files["a.eml"] + "more\n".repeat(300_000) });
    await updateIndex(notes.workspace);
    expect((await notes.search("quayside", { includePrivate: true })).hits.map(({ path }) => path)).toEqual(["b.eml"]);
    notes.box.write({ "c.eml": replyTo("m1") });
    expect([await notes.paths("agreed"), await notes.paths("gaskets")]).toEqual([["c.eml"], []]);
  });

  test("passes to another file, and stands before its attachments", async () => {
    const parts = `--b\n\nText 2.\n\n${SIGNATURE}\n--b\nContent-Type: text/plain; name=a.txt\nContent-Disposition: attachment\n\nValve prices\n--b--`;
    const second = message({ id: "m2", day: 2, headers: "Content-Type: multipart/mixed; boundary=b", body: parts });
    await using notes = await library({ "a.eml": signed(1), "b.eml": second }, { env: await env() });
    const { store } = notes.workspace;
    const stored = async () => {
      const [{ id }] = await store.documents({ paths: ["b.eml"] });
      const text = (await store.texts([id])).get(id)!;
      return { text, blocks: (await store.blocks([id])).get(id)!.map(({ start, end }) => text.slice(start, end)) };
    };
    expect(await notes.paths("quayside")).toEqual(["a.eml"]);
    rmSync(join(notes.box.notes, "a.eml"));
    expect(await notes.paths("quayside")).toEqual(["b.eml"]);
    const handedOn = await stored();
    await updateIndex(notes.workspace, { rebuild: true });
    expect(handedOn).toEqual(await stored());
    expect(handedOn.text).toMatch(/0000\n\n[\s\S]*Valve prices/);
  });
});
