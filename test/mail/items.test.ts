/** A file of many is indexed, kept private and forgotten item by item. */

import { describe, expect, test } from "bun:test";
import { appendFileSync, cpSync, readFileSync, renameSync } from "node:fs";
import { join } from "node:path";
import { findBrackets } from "../../src/document/citations.ts";
import { buildDocument } from "../../src/indexing/document.ts";
import { putUpload } from "../../src/indexing/stored.ts";
import { stampOf } from "../../src/origins/stamp.ts";
import { writeSummary } from "../../src/origins/summary.ts";
import { lockedPdf, mail, mbox } from "../formats/builders.ts";
import { markersIn, type Vault, vault } from "../privacy/support.ts";
import { failureOf } from "../support/models.ts";
import { seeded } from "../support/random.ts";
import { eachStore } from "../support/stores.ts";
import { itemOf, message, quoting } from "./support.ts";

const PRICE = "The boiler service costs zq480 euros and we can come on the twelfth of May.";
const OFFER = message({ id: "offer", subject: "Boiler", body: PRICE, headers: "X-Gmail-Labels: Inbox,House" });
const reply = (more = {}) =>
  message({
    ...{ id: "reply", subject: "Re: Boiler", day: 2, to: ["offer"], from: "Ravi Sen <ravi@example.org>" },
    ...{ body: `Come in the zqmorning, please.\n\n${quoting(PRICE)}`, ...more },
  });
const REPLY = reply();
const SHED = message({ id: "shed", day: 3, body: "The shed key hangs behind the zqladder in the garage." });
const NEWS = message({ id: "news", day: 4, body: "The gazebo arrives on zqfriday, before noon." });
const BOX = mbox(OFFER, REPLY, SHED);
const HTML = "Content-Type: text/html";
const PRIVATE_OFFER = OFFER.replace("Inbox,House", "Private");

const at = ({ box }: Vault, path: string) => join(box.notes, path);
const itemsFound = async ({ service }: Vault, query: string, options = {}) =>
  (await service.searching.search(query, options)).hits.map(({ item }) => item);
/** The markers in all that a client can read. */
async function seen({ guest }: Vault) {
  const { files } = await guest.files({});
  const notes = await Promise.all(files.map(({ collection, path }) => guest.get(`${collection}/${path}`, {})));
  return markersIn(JSON.stringify(notes)).sort();
}
const rows = async ({ service }: Vault) =>
  Object.fromEntries((await service.workspace.store.documents({})).map(({ item, id }) => [item, id]));
async function forget({ service }: Vault, reference: string) {
  return service.sources.forget(await service.sources.findForgetTarget(reference));
}

describe.each(eachStore())("$name", (store) => {
  const open = async (files, toml = "") => vault(files, { toml, env: await store.env() });

  test("each message has its own title, date, fields, tags and name, and the path means all", async () => {
    await using notes = await open({ "in.mbox": BOX, "a.md": "Tea" });
    const { reading, searching } = notes.service;
    expect((await searching.search("boiler from:ravi", {})).hits).toMatchObject([
      { path: "in.mbox", item: itemOf("reply"), title: "Re: Boiler", date: "2024-03-02" },
    ]);
    expect(await itemsFound(notes, "boiler", { tags: ["house"] })).toEqual([itemOf("offer")]);
    expect(await itemsFound(notes, "shed boiler", { paths: ["in.mbox"] })).toHaveLength(3);
    expect(await reading.files({})).toMatchObject({ total: 2, files: [{ path: "a.md" }, { itemCount: 3 }] });
    expect(await reading.files({ offset: 1, limit: 1, since: "2024-03-03", sort: "date" })).toMatchObject({
      total: 2,
      files: [{ path: "in.mbox", itemCount: 1 }],
    });
    expect((await reading.files({ items: true })).total).toBe(4);
    expect(await reading.counts({})).toMatchObject({ files: 2, passages: 4 });
    expect(markersIn((await reading.get("in.mbox")).text)).toEqual(["zq480", "zqmorning", "zqladder"]);
    const one = await reading.get(`in.mbox#${itemOf("reply")}`);
    expect([markersIn(one.text), one.thread.map(({ title }) => title)]).toEqual([
      ["zqmorning"],
      ["Boiler", "Re: Boiler"],
    ]);
    expect((await failureOf(reading.get("in.mbox#0123456789"))).message).toContain("has no item");
  });

  test("a new message is all that is written, and hides nothing while it waits", async () => {
    await using notes = await open({ "in.mbox": BOX });
    const before = await rows(notes);
    {
      await using _lock = await notes.holdIndex();
      appendFileSync(at(notes, "in.mbox"), mbox(NEWS));
      expect(await notes.guest.search("shed boiler gazebo", {})).toMatchObject({
        hits: { length: 3 },
        pending: { files: 1 },
      });
      expect((await notes.ask("where does the shed key hang?")).answer).toContain("zqladder");
    }
    expect(await itemsFound(notes, "gazebo")).toEqual([itemOf("news")]);
    expect(await rows(notes)).toEqual({ ...before, [itemOf("news")]: expect.any(Number) });
  });

  test("a message that has changed or gone is not shown meanwhile, and the others keep their rows", async () => {
    await using notes = await open({ "in.mbox": BOX });
    const before = await rows(notes);
    {
      await using _lock = await notes.holdIndex();
      notes.box.write({ "in.mbox": BOX.replace("zqladder", "zqbarrel") });
      expect(await itemsFound(notes, "shed")).toEqual([]);
    }
    notes.box.write({ "in.mbox": mbox(REPLY) });
    expect(await itemsFound(notes, "shed morning please")).toEqual([itemOf("reply")]);
    expect(await rows(notes)).toEqual({ [itemOf("reply")]: before[itemOf("reply")] });
    await using _lock = await notes.holdIndex();
    appendFileSync(at(notes, "in.mbox"), mbox(NEWS));
    expect(await itemsFound(notes, "please")).toEqual([itemOf("reply")]);
  });

  test("after any edits the index is that of a first reading", async () => {
    const pool = Array.from({ length: 12 }, (_, n) => message({ id: `m${n % 9}`, day: n + 1, body: `Text zq${n}` }));
    await using notes = await open({ "in.mbox": "" });
    const random = seeded(7);
    for (let round = 0; round < 15; round++) {
      const chosen = Array.from({ length: random.int(10) }, () => random.pick(pool));
      notes.box.write({ "in.mbox": mbox(...chosen) });
      await notes.service.sources.index({});
      expect(await seen(notes)).toEqual(markersIn(chosen.join())?.sort());
      expect(await notes.service.workspace.store.check()).toEqual([]);
    }
  });

  test("a part that cannot be read is still named after more mail has come", async () => {
    await using notes = await open({ "in.mbox": mbox(mail("Roof", "1 Jun 2023", "Hi", { "a.pdf": lockedPdf() })) });
    const before = await rows(notes);
    appendFileSync(at(notes, "in.mbox"), mbox(NEWS));
    expect((await notes.service.sources.index({})).partial).toMatchObject([
      { reason: `has parts that were not read (message ${Object.keys(before)[0]}: a.pdf needs a password)` },
    ]);
    expect(await rows(notes)).toMatchObject(before);
  });

  test("a model gets the messages around a hit, each under its own name", async () => {
    await using notes = await open({ "in.mbox": BOX });
    const { sources } = await notes.ask("what does the service cost in euros?");
    expect(sources.map(({ item }) => item)).toEqual([itemOf("offer"), itemOf("reply")]);
  });

  test.each([
    ["before it", { "in.mbox": mbox(PRIVATE_OFFER, REPLY, SHED) }, {}],
    ["after it", { "in.mbox": mbox(SHED, REPLY, PRIVATE_OFFER) }, {}],
    ["in a file that comes later", { "in.mbox": mbox(REPLY, SHED) }, { "sent.eml": PRIVATE_OFFER }],
    ["named only by its subject", { "in.mbox": mbox(reply({ to: [] }), SHED) }, { "b.mbox": mbox(PRIVATE_OFFER) }],
  ])("a private message %s stays out of its reply, its thread and the prompt", async (_, files, later) => {
    await using notes = await open(files);
    notes.box.write(later);
    expect(await seen(notes)).toEqual(["zqladder", "zqmorning"]);
    expect(await notes.guest.get(`in.mbox#${itemOf("reply")}`, {})).not.toHaveProperty("thread");
    expect(markersIn((await notes.ask("when should they come for the boiler, please?")).answer)).toEqual(["zqmorning"]);
    expect(await itemsFound(notes, "zq480")).toHaveLength(1);
  });

  test.each([
    ["in HTML", `<p>Come in the zqmorning.</p><blockquote>${PRICE.slice(0, 36)}</blockquote>`, HTML],
    ["behind bars", `Come in the zqmorning.\n\nPia wrote:\n| ${PRICE}`, undefined],
    [
      "as an attached message",
      `--B\n\nCome in the zqmorning.\n--B\nContent-Type: message/rfc822\n\n${OFFER}\n--B--`,
      "Content-Type: multipart/mixed; boundary=B",
    ],
  ])("a private or forgotten message stays out of a reply that quotes it %s", async (_, body, headers) => {
    await using notes = await open({ "in.mbox": mbox(PRIVATE_OFFER, reply({ body, headers })) });
    expect(await seen(notes)).toEqual(["zqmorning"]);
    await forget(notes, `in.mbox#${itemOf("offer")}`);
    await notes.service.sources.index({ rebuild: true });
    expect([await itemsFound(notes, "zq480"), await seen(notes)]).toEqual([[], ["zqmorning"]]);
  });

  test("a private message stays out of a later reply that names only the one in between", async () => {
    await using notes = await open({ "in.mbox": mbox(PRIVATE_OFFER, REPLY) });
    const body = `Park zqbehind the house.\n\n${quoting(`Come in the morning.\n\n${quoting(PRICE)}`)}`;
    appendFileSync(at(notes, "in.mbox"), mbox(message({ id: "parking", day: 3, to: ["reply"], body })));
    expect(await seen(notes)).toEqual(["zqbehind", "zqmorning"]);
  });

  test("a private message that is deleted does not come back in its reply", async () => {
    await using notes = await open({ "in.mbox": mbox(PRIVATE_OFFER, REPLY) });
    notes.box.write({ "in.mbox": mbox(reply({ headers: "X-Gmail-Labels: Opened" })) });
    await notes.service.sources.index({ rebuild: true });
    expect(await seen(notes)).toEqual(["zqmorning"]);
  });

  test("a label that makes one copy of a message private counts for the others", async () => {
    await using notes = await open({ "all.mbox": mbox(OFFER, SHED) });
    notes.box.write({ "in.mbox": mbox(PRIVATE_OFFER) });
    expect(await seen(notes)).toEqual(["zqladder"]);
  });

  test("an open message keeps a signature that only a private one has too", async () => {
    const signed = (id: string, day: number, headers?: string) =>
      message({ id, day, headers, body: "Hello.\n\n-- \nPia Holt, zqroofworks" });
    await using notes = await open({ "in.mbox": mbox(signed("a", 1, "X-Gmail-Labels: private"), signed("b", 2)) });
    expect(await seen(notes)).toEqual(["zqroofworks"]);
  });

  test("to forget a message takes nothing from its replies, nor from another's mail of that subject", async () => {
    await using notes = await open({ "offer.eml": OFFER });
    await forget(notes, "offer.eml");
    const theirs = "> From: Lord <lord@example.net>\n> The rent rises in zqjuly.";
    const forward = message({ id: "fwd", subject: "Fwd: Boiler", from: "ann@example.net", day: 9, body: theirs });
    notes.box.write({ "reply.eml": REPLY, "forward.eml": forward });
    expect(await seen(notes)).toEqual(["zqjuly", "zqmorning"]);
  });

  test("a sender is found by name or address, and speaks in a timeline", async () => {
    await using notes = await open({ "in.mbox": BOX });
    const { reading } = notes.service;
    for (const from of ["Ravi Sen", "ravi@example.org"])
      expect((await reading.files({ items: true, where: { from } })).total).toBe(1);
    const { entries } = await reading.timeline("boiler", {});
    expect(entries.flatMap(({ lines }) => lines.map(({ speaker, text }) => `${speaker}: ${text}`))).toEqual([
      `Pia Holt: ${PRICE}`,
      "Ravi Sen: Come in the zqmorning, please.",
    ]);
  });

  test("private follows a mailbox, its new mail, and a message that is moved out of it", async () => {
    await using notes = await open(
      { "hr/in.mbox": mbox(OFFER, REPLY), "open.mbox": mbox(SHED) },
      '[private]\npaths = ["hr"]\n',
    );
    appendFileSync(at(notes, "open.mbox"), mbox(OFFER));
    notes.box.write({ "saved.eml": REPLY });
    expect(await seen(notes)).toEqual(["zqladder"]);
    notes.move("hr/in.mbox", "moved.mbox");
    appendFileSync(at(notes, "moved.mbox"), mbox(NEWS));
    expect(await seen(notes)).toEqual(["zqladder"]);
    await notes.service.sources.lift("moved.mbox");
    expect(await seen(notes)).toEqual(["zq480", "zqfriday", "zqladder", "zqmorning"]);
  });

  test.each(["in.mbox", "renamed.mbox"])(
    "a file that was private as a whole stays so, as %s, until it is lifted",
    async (name) => {
      await using notes = await open({});
      const { config, store } = notes.service.workspace;
      notes.box.write({ "in.mbox": mbox(PRIVATE_OFFER, SHED) });
      const file = at(notes, "in.mbox");
      const stamp = stampOf(await Bun.file(file).stat());
      const input = {
        collection: "notes",
        path: "in.mbox",
        origin: "file",
        bytes: readFileSync(file),
        modified: 0,
        stamp,
      };
      await store.replaceDocuments([{ ...(await buildDocument(config, input)), pipelineVersion: "3.old" }]);
      await writeSummary(store, "notes", null);
      await store.setMeta("whole-files-adopted", null);
      renameSync(file, at(notes, name));
      expect(await seen(notes)).toEqual([]);
      expect(await itemsFound(notes, "shed")).toEqual([itemOf("shed")]);
      await notes.service.sources.index({ rebuild: true });
      expect(await seen(notes)).toEqual([]);
      await notes.service.sources.lift(name);
      expect(await seen(notes)).toEqual(["zqladder"]);
    },
  );

  test("a forgotten message stays out of its file, of copies and of replies, until that is undone", async () => {
    await using notes = await open({ "in.mbox": mbox(OFFER, SHED) });
    await notes.chat().ask("what does the boiler service cost?");
    await notes.chat().ask("where does the shed key hang?");
    const name = `in.mbox#${itemOf("offer")}`;
    expect(await forget(notes, name)).toMatchObject({ item: itemOf("offer"), answers: 1 });
    expect(await seen(notes)).toEqual(["zqladder"]);
    notes.box.write({ "in.mbox": mbox(REPLY, OFFER.replace("Inbox", "Archived"), SHED), "saved.eml": OFFER });
    cpSync(at(notes, "in.mbox"), at(notes, "copy.mbox"));
    await notes.service.sources.index({ rebuild: true });
    expect(await itemsFound(notes, "zq480")).toEqual([]);
    expect(await seen(notes)).toEqual(["zqladder", "zqmorning"]);
    await notes.service.sources.unforget(name);
    expect(await seen(notes)).toContain("zq480");
  });

  test("to forget a mailbox forgets all of it, also in a copy that has grown", async () => {
    await using notes = await open({ "in.mbox": BOX });
    await notes.chat().ask("what does the boiler service cost?");
    expect(await forget(notes, "in.mbox")).toMatchObject({ answers: 1 });
    notes.box.write({ "copy.mbox": BOX + mbox(NEWS) });
    expect(await seen(notes)).toEqual(["zqfriday"]);
  });

  test("an upload has items too, which keep its tags and can be forgotten", async () => {
    await using notes = await open({});
    const { sources } = notes.service;
    const upload = (text: string) =>
      putUpload(notes.service.workspace, {
        collection: "up",
        name: "in.mbox",
        bytes: Buffer.from(text),
        fields: { tags: ["old"] },
      });
    await upload(BOX);
    await forget(notes, `up/in.mbox#${itemOf("shed")}`);
    await upload(mbox(SHED, NEWS));
    await sources.rename("up", "box");
    expect(await itemsFound(notes, "shed boiler gazebo", { tags: ["old"] })).toEqual([itemOf("news")]);
    await sources.index({ rebuild: true });
    expect(await seen(notes)).toEqual(["zqfriday"]);
  });
});

test("a citation names one item, or by its file all of them", () => {
  const sources = ["aaaaaaaaaa", "bbbbbbbbbb"].map((item) => ({ collection: "c", path: "in.mbox", item }));
  const cited = (name: string) => findBrackets(`So [${name}].`, sources)[0].cited[0].sources;
  expect(["c/in.mbox#bbbbbbbbbb", "in.mbox", "in.mbox#cccccccccc"].map(cited)).toEqual([[1], [0, 1], []]);
});

test("an Evernote note's tags and tasks are its own", async () => {
  const note = (title: string, tag: string) =>
    `<note><title>${title}</title><content><![CDATA[<en-note><div><en-todo/>Buy zq${tag}</div></en-note>]]></content><tag>${tag}</tag></note>`;
  await using notes = await vault({ "a.enex": `<en-export>${note("A", "home")}${note("B", "private")}</en-export>` });
  expect((await notes.guest.tasks({})).tasks).toMatchObject([
    { title: "A", text: "Buy zqhome", item: expect.any(String) },
  ]);
  expect((await notes.service.reading.get("B")).text).toContain("zqprivate");
});

test("a forgotten Evernote note stays out under a new title", async () => {
  const exported = (title: string) =>
    `<en-export><note><title>${title}</title><content><![CDATA[<en-note>${PRICE}</en-note>]]></content></note></en-export>`;
  await using notes = await vault({ "a.enex": exported("Diary") });
  await forget(notes, `a.enex#${(await itemsFound(notes, "boiler"))[0]}`);
  notes.box.write({ "a.enex": exported("Diary 2024") });
  expect(await seen(notes)).toEqual([]);
});

test("Dovecot's keywords are tags", async () => {
  await using notes = await vault({
    "dovecot-keywords": "0 house\n1 private\n",
    "cur/1741000000.M1P1.host:2,Sb": OFFER,
    "cur/1741000001.M1P2.host:2,Sa": SHED,
    "new/1741000002.M1P3.host": NEWS,
  });
  expect(await seen(notes)).toEqual(["zqfriday", "zqladder"]);
});

test.each([
  ["how much is the boiler service?", PRICE],
  ["how much is Pia's boiler service?", PRICE],
  ["what is Pia Holt's address?", expect.stringContaining("pia@example.com")],
])("a quoted message stands under its sender, with only the headers that are asked for: %s", async (question, text) => {
  await using notes = await vault({ "in.mbox": mbox(OFFER) });
  const { quotes, answer } = await notes.ask(question, { model: "extractive", anyway: true });
  expect(quotes).toMatchObject([{ text }]);
  expect(answer).toMatch(/^\*.*, from Pia Holt \(.*\*$/m);
});

test("messages are no orphans", async () => {
  await using notes = await vault({ "in.mbox": BOX, "a.md": "Tea" });
  expect(JSON.stringify(await notes.service.links.orphans({})).match(/a\.md|in\.mbox/g)).toEqual(["a.md"]);
});
