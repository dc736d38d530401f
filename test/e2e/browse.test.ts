/** `find`, numbered hits, the lists and the chat's pins, through the binary and in a real terminal. */

import { expect, test } from "bun:test";
import { chmodSync } from "node:fs";
import { join } from "node:path";
import { parseBlocks } from "../../src/document/markdown.ts";
import { previewOf } from "../../src/service/previews.ts";
import type { Hit } from "../../src/types.ts";
import { indexed, NOTES } from "../support/few-notes.ts";
import { mockProvider } from "../support/provider-mocks.ts";
import { writeFiles } from "../support/sandbox.ts";
import { inTerminal, KEYS, SANE, until } from "../support/terminal.ts";

const CTRL = { a: "\x01", o: "\x0f", t: "\x14", u: "\x15", y: "\x19" };
const DATED = {
  ...NOTES,
  "2020-01-01 budget.md":
    "---\ntags: [money]\nsum: -5\nwho: =cmd()\n---\nBudget, budget.\n\n- [ ] file it 📅 2020-02-01\n- [x] add it up",
  "odd \x1b[31m.md": "An \x1b]0;owned\x07 escape.",
};

async function withEditor(files: Record<string, string>) {
  const box = await indexed(files);
  writeFiles(box.dir, { editor: '#!/bin/sh\necho "editing $@"\n', "more/zebra.md": "Zebras have no budget." });
  chmodSync(join(box.dir, "editor"), 0o755);
  box.env.EDITOR = join(box.dir, "editor");
  return box;
}

test("find shows results as keys come, previews the match, and opens the note there", async () => {
  await using box = await withEditor(DATED);
  await using screen = inTerminal(box, ["find"], { columns: 120 });
  await screen.waitFor(/5 notes · all collections · newest first/);
  screen.type("escap");
  await screen.waitFor("An ␛]0;owned␇ escape.");
  screen.type(`${CTRL.u}mail`);
  await screen.waitFor(/› {2}Hermes.*▌ The Hermes project rewrites the mailer/s);
  screen.resize(50, 20);
  await screen.waitFor(/─{49}\n.*▌ The Hermes/s);
  // Enter follows at once, and must wait for these words' results.
  screen.type(`${CTRL.u}apollo eur${KEYS.enter}`);
  expect(await screen.exited()).toBe(0);
  expect(screen.output()).toContain(`editing +7 ${box.notes}/apollo.md`);
  expect(screen.output()).not.toContain("\x1b]0;owned");
  expect(screen.state()).toEqual(SANE);
});

test("find changes order and collection, sees a new note, and prints the marked paths", async () => {
  await using box = await withEditor(DATED);
  await box.run(["add", "more", "--no-embed"]);
  box.write({ "2019-01-01 late.md": "A budget that was never indexed." });
  await using screen = inTerminal(box, ["find", "budget"], { columns: 140 });
  await screen.waitFor("5 notes · all collections · best first");
  screen.type(CTRL.o);
  await screen.waitFor(/newest first.*apollo.*2020-01-01 budget.*2019-01-01 late/s);
  screen.type(CTRL.t);
  await screen.waitFor("1 note · more");
  screen.type(`${KEYS.tab}${CTRL.t}${CTRL.u}sourdough`);
  await screen.waitFor(/1 marked · notes.*› {2}Bread/s);
  screen.type(KEYS.tab + CTRL.y);
  expect(await screen.exited()).toBe(0);
  expect(screen.text()).toBe(`${box.dir}/more/zebra.md\n${box.notes}/bread.md`);

  await using left = inTerminal(box, ["find", "xylophone"]);
  await left.waitFor("0 notes · all");
  left.type(KEYS.ctrlC);
  expect([await left.exited(), left.state()]).toEqual([130, SANE]);
  expect((await box.run(["find", "sourd"])).stdout).toBe(`${box.notes}/bread.md\n`);
});

test("find hands its notes to a chat, where @ pins more, /search lists and a bare exit leaves", async () => {
  using mock = mockProvider("Less salt [notes/bread.md].");
  await using box = await withEditor(NOTES);
  await using screen = inTerminal(box, ["find", "sourdough"], {
    rows: 60,
    env: { ...mock.env.anthropic, BRAIN_PROVIDER: "anthropic" },
  });
  await screen.waitFor("› ");
  screen.type(CTRL.a);
  await screen.waitFor(/pinned\snotes\/bread.md.*\n❯$/s);
  screen.type("compare with @her");
  await screen.waitFor(/notes\/hermes.md +Hermes/);
  screen.type(KEYS.tab + KEYS.enter);
  await screen.waitFor(/Pinned: notes\/bread.md, notes\/hermes.md.*Sources.*\n❯$/s);
  expect(JSON.stringify(mock.requests[0]!.body)).toMatch(/Sourdough.*mailer.*compare with Hermes/);
  screen.type(`/search postgres${KEYS.enter}/open 1${KEYS.enter}`);
  await screen.waitFor(/1 .* notes\/apollo.md:1.*Opened .*\n❯$/s);
  expect(screen.output()).toContain(`editing +1 ${box.notes}/apollo.md`);
  screen.type(`exit${KEYS.enter}`);
  expect([await screen.exited(), mock.requests.length]).toEqual([0, 1]);
});

test("open N counts in the last list on a terminal, or in a later answer", async () => {
  await using box = await withEditor(DATED);
  const opened = async (...numbers: string[]) =>
    (await box.run(["open", "--print", ...numbers])).stdout.replaceAll(`${box.notes}/`, "");
  await using search = inTerminal(box, ["search", "budget", "-n", "2"]);
  await until(() => search.text().includes("There are more hits"), search.text);
  const second = /^2 .* notes\/(.+:\d+)/m.exec(search.text())![1];
  expect((await box.run(["search", "sourdough"])).stdout).toStartWith("█");
  expect(await opened("2")).toBe(`${second}\n`);
  expect((await box.run(["open", "3"])).stderr).toContain("the last list has 2");
  await box.run(["ask", "what does sourdough need"]);
  expect(await opened("1")).toBe("bread.md:1\n");
  await using tasks = inTerminal(box, ["tasks", "--all"]);
  await tasks.exited();
  expect(tasks.text()).toContain("1 [ ] file it (due 2020-02-01)");
  expect(await opened("2", "1")).toBe("2020-01-01 budget.md:9\n2020-01-01 budget.md:8\n");
  expect(await opened("Hermes#Budget")).toBe("hermes.md:5\n");
});

test("the lists print as text, tables, CSV and JSON, and get takes several notes", async () => {
  await using box = await indexed(DATED);
  const out = async (...args: string[]) => (await box.run(args)).stdout;
  expect(await out("files", "--where", "sum<0", "--fields", "sum,tags")).toMatch(
    /^path +sum +tags\n.*budget.md +-5 +money\n$/,
  );
  expect(await out("files", "--tag", "money", "--fields", "sum,who", "--format", "csv")).toBe(
    "collection,path,sum,who\nnotes,2020-01-01 budget.md,-5,'=cmd()\n",
  );
  expect(await out("tags")).toBe("1  money\n");
  expect(await out("tasks", "--done")).toBe("notes/2020-01-01 budget.md:9: [x] add it up\n");
  expect((await box.json(["tasks", "--due", "2020-02"])).tasks).toMatchObject([
    { text: "file it", line: 8, date: "2020-02-01" },
  ]);
  expect((await box.run(["tasks", "--due", "whenever"])).code).toBe(2);
  expect(await out("search", "--tag", "money", "--format", "files")).toBe("notes/2020-01-01 budget.md\n");
  expect(await out("search", "--regex", "9,0{3}")).toContain("9,000 euros");
  expect((await box.json(["get", "2020-01-01", "budget"])).path).toBe("2020-01-01 budget.md");
  expect(await box.json(["get", "Bread", "apollo.md:3", "lost.md"])).toMatchObject({
    notes: [{ path: "bread.md" }, { startLine: 3 }],
    error: { code: "not-found" },
  });
});

test("a timeline prints for people and for programs, and says what it leaves out", async () => {
  const agenda = "- Review the pelican budget\n";
  await using box = await indexed({
    "2024-03-01.md": `${agenda}- Ann:\n  - I think that the pelican is \x1b[31mtoo big for us\n`,
    "2024-03-08.md": `${agenda}- Bo: we have dropped the pelican for a heron\n`,
    "2024-03-15.md": agenda,
    "idea.md": "A pelican, one day.",
  });
  const piped = await box.run(["timeline", "pelican"]);
  expect(piped.stdout.split("\n")).toEqual([
    "2024-03-01 notes/2024-03-01.md:1: Review the pelican budget (again on 2 later days, last 2024-03-15)",
    expect.stringMatching(/^2024-03-01 notes\/2024-03-01.md:3: Ann: I think that the pelican is .*too big for us$/),
    "2024-03-08 notes/2024-03-08.md:2: Bo: we have dropped the pelican for a heron",
    "",
  ]);
  expect(piped.stdout).not.toContain("\x1b");
  expect(piped.stderr).toContain("1 matching note with no date");
  const cut = await box.run(["timeline", "pelican", "-n", "1", "--lines", "1"]);
  expect(cut.stderr).toMatch(/1 more line not shown.*--lines 2.*later entries.*-n 4/s);
  expect(await box.run(["timeline", "xylophone"])).toMatchObject({
    code: 0,
    stdout: "",
    stderr: expect.stringContaining('No note has "xylophone"'),
  });
  expect((await box.json(["timeline", "--since", "2024-03-15"])).entries).toMatchObject([{ date: "2024-03-15" }]);
  expect((await box.run(["timeline", "--lines", "0"])).code).toBe(2);
  await using screen = inTerminal(box, ["timeline", "pelican"]);
  await screen.exited();
  expect(screen.text()).toMatch(/2024-03-08 +notes\/2024-03-08.md\s+3 Bo: we have dropped/);
  expect((await box.run(["open", "3", "--print"])).stdout).toEndWith("2024-03-08.md:2\n");
});

test.each([
  [
    "Buy:\n- milk\n- eggs and\n  ham\n  id:: 1\n1. first\n\nThen rest.",
    "Buy: · milk · eggs and ham · 1. first · Then rest.",
  ],
  ['See [the milk](https://a.example/x_(y) "t"), or <https://www.b.example/long/path>.', "See the milk, or b.example."],
  ["Only at https://c.example/milk today", "Only at https://c.example/milk today"],
])("the preview of %j", (text, shown) => {
  expect(previewOf({ text } as Hit, parseBlocks(text), "milk", 200).join("")).toBe(shown);
});
