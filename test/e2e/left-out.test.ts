import { expect, test } from "bun:test";
import { utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { collectionTable } from "../../src/store/collections.ts";
import { mail, mbox, pdf, SCAN } from "../formats/builders.ts";
import { indexed } from "../indexing/support.ts";
import { sandbox } from "../support/sandbox.ts";
import { inTerminal } from "../support/terminal.ts";

test("add ends with what it did not read, and how to include it", async () => {
  const binary = Buffer.of(0, 1, 2);
  await using box = sandbox({
    "a.md": "Tea",
    "a.log": "x",
    "b.log": "y",
    "a.jpg": binary,
    "a.pages": binary,
    ".drafts/a.md": "x",
    ".DS_Store": binary,
  });
  const { stdout } = await box.run(["add", "notes", "--no-embed"]);
  expect(stdout.split("\n").filter((line) => /^Left out|To include/.test(line))).toEqual([
    "Left out 1 file (1 .jpg) as pictures.",
    `  To include: brain add ${box.notes} --ocr`,
    "Left out 2 files (2 .log) as code, logs or data.",
    `  To include: brain add ${box.notes} --mask "*.log,*.md"`,
    "Left out 1 file (1 .pages) in a format that brain cannot read.",
    "  To include: for .pages, save it as .docx",
    "Left out 1 path (1 folder) as hidden or ignored.",
    expect.stringContaining(".brainignore"),
  ]);
});

test("the summaries beside Thunderbird's mailboxes are not offered", async () => {
  const summary = '// <!-- <mdb:mork:z v="1.4"/> -->';
  const own = { "Inbox.msf": summary, "Trash.msf": summary, "popstate.dat": "# POP3 State File" };
  await using box = sandbox({ Inbox: mbox(mail("Gas", "1 Jun 2023", "Salary")), ...own, "a.log": "x" });
  const { stdout } = await box.run(["add", "notes", "--no-embed"]);
  expect(stdout).toContain("Left out 1 file (1 .log)");
  expect(stdout).not.toContain("msf");
});

test("the mask that add offers keeps mail that has no extension", async () => {
  const message = (subject: string) => mail(subject, "1 Jun 2023", "Salary");
  await using box = sandbox({
    "Local.sbd/Sent, old": mbox(message("Gas")),
    "m/cur/1709546400.M1.host:2,S": message("Pay"),
    "m/new/1709546401.M2.example.org": message("Tax"),
    "saved/1709546402.M3.host:2,S": message("Rent"),
    "a.log": "x",
  });
  const paths = async () => (await box.json(["files", "--items"])).files.map(({ path, title }) => `${path} ${title}`);
  const { stdout } = await box.run(["add", "notes", "--no-embed"]);
  const before = await paths();
  expect(before).toHaveLength(4);
  await box.run(["add", "notes", "--no-embed", "--mask", /--mask ["'](.*)["']/.exec(stdout)![1]]);
  expect((await paths()).sort()).toEqual([...before, "a.log a"].sort());
});

test("on a terminal, a folder of only logs is read after a yes", async () => {
  await using box = sandbox({ "a.log": "disk full" });
  await using terminal = inTerminal(box, ["add", "notes", "--no-embed"]);
  await terminal.waitFor("Read 1 file (1 .log)?");
  terminal.type("y");
  expect(await terminal.exited()).toBe(0);
  expect((await box.json(["collections"])).collections).toMatchObject([{ mask: ["*.log"], files: 1 }]);
});

test("add takes several paths, and none if one is mistyped", async () => {
  await using box = sandbox({ "a/a.md": "Tea", "b.md": "Jam" });
  expect((await box.run(["add", "notes/a", "notes/typo", "--no-embed"])).code).toBe(1);
  expect((await box.json(["collections"])).collections).toEqual([]);
  const { all } = await box.json(["add", "notes/a", "notes/b.md", "--no-embed"]);
  expect(all.map(({ collection }) => [collection.name, collection.files])).toEqual([
    ["a", 1],
    ["b", 1],
  ]);
});

test("a collection waits for a yes before it reads formats that are not on its list", async () => {
  await using brain = await indexed({ "a.md": "Tea" });
  await collectionTable(brain.workspace.data).update("notes", (each) => ({ ...each, formats: ["md", "eml"] }));
  brain.write({
    "a.mbox": mbox(mail("Gas", "1 Jun 2023", "Salary")),
    "a.eml": mail("Pay", "1 Jun 2023", "Hi", { "a.txt": "Salary" }),
  });
  const { leftOut } = await brain.add();
  expect(leftOut).toMatchObject([{ code: "new-format", count: 2, fix: expect.stringContaining("--all-formats") }]);
  expect(await brain.found("salary")).toEqual([]);
  expect((await brain.add(brain.notes, { allFormats: true })).leftOut).toEqual([]);
  expect(await brain.found("salary")).toEqual(["a.eml", "a.mbox"]);
});

test("a file that was read in part is searched, and named for as long as that is so", async () => {
  const text = [[["Letter", 72, 200]], []];
  await using brain = await indexed({ "a.pdf": pdf(text, undefined, [{}, SCAN]) });
  expect(await brain.found("letter")).toEqual(["a.pdf"]);
  utimesSync(`${brain.notes}/a.pdf`, 1000, 1000);
  expect((await brain.index()).partial).toMatchObject([{ path: "a.pdf", code: "partial" }]);
  brain.write({ "a.pdf": pdf(text) });
  expect((await brain.index()).partial).toEqual([]);
});

test("add suggests no file of keys, and what it suggests takes none", async () => {
  const keys = { "prod.env": "A=1", "tls.pem": "x", "credentials.json": "{}", "deploy.conf": "API_TOKEN=abc" };
  await using box = sandbox({ "a.md": "Tea", "a.json": "{}", "a.conf": "x = 1", "password.py": "x = 1", ...keys });
  const { stdout } = await box.run(["add", "notes", "--no-embed"]);
  expect(stdout).toMatch(/Left out 4 files .* as keys or passwords\.\n$/);
  expect(stdout).not.toMatch(/\*\.(env|pem)/);
  const suggested = /To include: brain (.*)/.exec(stdout)![1]!;
  await box.run(suggested.replaceAll('"', "").split(" "));
  const { files } = await box.json(["files"]);
  expect(files.map(({ path }) => path).sort()).toEqual(["a.conf", "a.json", "a.md", "password.py"]);
});

test("chats, calendars, contacts, agents' logs and Maildir wait for that yes too, and a text that is read already does not", async () => {
  await using brain = await indexed({ "a.md": "Tea" });
  await collectionTable(brain.workspace.data).update("notes", (each) => ({ ...each, formats: ["md", "txt"] }));
  const waiting = {
    "a.ics": "BEGIN:VCALENDAR\nBEGIN:VEVENT\nSUMMARY:Salary\nEND:VEVENT\nEND:VCALENDAR",
    "a.vcf": "BEGIN:VCARD\nFN:Ann\nNOTE:Salary\nEND:VCARD",
    "log.jsonl": `${JSON.stringify({ type: "user", uuid: "a", parentUuid: null, sessionId: "s", message: { role: "user", content: "Salary" } })}\n`,
    "mail/cur/1709546400.M1P2.laptop:2,S": mail("Pay", "1 Jun 2023", "Salary"),
    "mail/new/1709632800.M7P9.laptop": mail("Rise", "2 Jun 2023", "Salary"),
    "result.json": '{"type":"personal_chat","id":1,"messages":[{"type":"message","from":"Bo","text":"Salary"}]}',
    "slack/ops/2024-03-05.json": '[{"type":"message","user":"U1","text":"Salary","ts":"1709632800.000100"}]',
  };
  brain.write({
    ...waiting,
    "slack/channels.json": '[{"id":"C01","name":"ops","members":[]}]',
    "slack/users.json": '[{"id":"U1","name":"pia"}]',
    "chat.txt": "14/03/2023, 09:12 - Bo: Salary?\n14/03/2023, 09:13 - Ada: Paid",
  });
  expect((await brain.add()).leftOut).toMatchObject([{ code: "new-format", count: Object.keys(waiting).length }]);
  expect((await brain.search("salary")).hits).toMatchObject([{ path: "chat.txt", date: "2023-03-14" }]);
  expect((await brain.add(brain.notes, { allFormats: true })).leftOut).toEqual([]);
  expect(await brain.found("salary")).toEqual([...Object.keys(waiting), "chat.txt"].sort());
});

test("status does not count an export of passwords as saying `private: true`", async () => {
  await using box = sandbox({ "a.csv": "name,url,username,password\nShop,https://shop.example,ann,hunter2\n" });
  await box.run(["add", "notes", "--no-embed"]);
  expect((await box.run(["status"])).stdout).toMatch(/password export +the note itself +1\n/);
});

test.each([
  ["is missing", undefined, "tesseract is not installed"],
  ["fails", "echo Out of memory >&2; exit 1", "tesseract failed (Out of memory)"],
])("a PDF keeps its text where OCR %s, and its scans are tried again", async (_, script, why) => {
  const text = [[["The letter is about the lease of the flat by the harbour.", 72, 200]], [], []];
  await using box = sandbox({ "a.pdf": pdf(text, undefined, [{}, SCAN, SCAN]) });
  const env = { PATH: box.dir };
  const install = (name: string, body: string) =>
    writeFileSync(join(box.dir, name), `#!/bin/sh\n${body}\n`, { mode: 0o755 });
  const pages = async (word: string) => (await box.json(["search", word])).hits.map(({ page }) => page);
  install("pdftoppm", "echo picture");
  if (script) install("tesseract", script);
  const said = `is missing what OCR could not read on pages 2-3: ${why}`;
  expect((await box.run(["add", "notes", "--ocr", "--no-embed"], { env })).stderr).toContain(said);
  expect((await box.run(["chunk", "notes/a.pdf", "--ocr"], { env })).stderr).toContain(said);
  expect(await pages("lease")).toEqual([1]);
  install("tesseract", "echo Signed by the landlord");
  expect(JSON.parse((await box.run(["index", "--json"], { env })).stdout)).toMatchObject({ updated: 1, partial: [] });
  expect((await pages("landlord")).sort()).toEqual([2, 3]);
});
