import { expect, spyOn, test } from "bun:test";
import * as fs from "node:fs";
import { join } from "node:path";
import { applyFiling, undoFiling } from "../../src/curate/apply.ts";
import { proposeFiling } from "../../src/curate/propose.ts";
import { rank } from "../../src/search/rank/rank.ts";
import { findForgetTarget, forget } from "../../src/service/forget.ts";
import { vault } from "../graph/vault.ts";
import { seenWith } from "../support/audience.ts";
import { ROOT } from "../support/sandbox.ts";

const OLD = "---\ntags: [a]\n---\nLe café crème était très bon, à côté de la fenêtre.\n";
const crlf = (text) => text.replaceAll("\n", "\r\n");
const propose = (box, text = "Déjà zebra.", options = { into: "a.md" }) =>
  proposeFiling(box.workspace, { text }, options);
const read = (box, path = "a.md") => fs.readFileSync(join(box.notes, path));
const nothingToUndo = (box, options?) =>
  expect(undoFiling(seenWith(box.workspace, options?.includePrivate))).rejects.toMatchObject({
    code: "nothing-to-undo",
  });

test.each([
  { name: "UTF-8", save: (text) => Buffer.from(text) },
  { name: "a BOM and CRLF", save: (text) => Buffer.from(`\ufeff${crlf(text)}`) },
  { name: "UTF-16LE", save: (text) => Buffer.from(`\ufeff${crlf(text)}`, "utf16le") },
  { name: "UTF-16BE without a BOM", save: (text) => Buffer.from(text, "utf16le").swap16() },
  { name: "Latin-1", save: (text) => Buffer.from(text, "latin1") },
])("a note in $name keeps its form, is searchable at once, and is restored", async ({ save }) => {
  await using box = await vault({ "a.md": save(OLD) });
  // Ranking alone does not catch up with the files, as a search would.
  const found = async () => (await rank(box.workspace, "zebra", { scope: {}, within: [], depth: 5 })).candidates.length;
  fs.chmodSync(join(box.notes, "a.md"), 0o640);
  expect(await applyFiling(box.workspace, await propose(box))).toEqual({ written: true, indexed: true });
  expect(read(box)).toEqual(save(`${OLD}\nDéjà zebra.\n`));
  expect(fs.statSync(join(box.notes, "a.md")).mode & 0o777).toBe(0o640);
  expect(await found()).toBe(1);
  expect(await undoFiling(box.workspace)).toMatchObject({ action: "restored", removed: "\nDéjà zebra.\n" });
  expect(read(box)).toEqual(save(OLD));
  expect(await found()).toBe(0);
});

test("a text that the note's encoding cannot hold is refused", async () => {
  await using box = await vault({ "a.md": Buffer.from(OLD, "latin1") });
  await expect(propose(box, "预算")).rejects.toMatchObject({ code: "encoding" });
});

test("front matter of the new text is kept as words, after an unclosed block is closed", async () => {
  await using box = await vault({ "a.md": "```\ncode" });
  await applyFiling(box.workspace, await propose(box, "---\nby: Ann\n---\nHello."));
  expect(String(read(box))).toBe("```\ncode\n```\n\n```yaml\nby: Ann\n```\n\nHello.\n");
});

test("a note that changed, or came to be, after the proposal is left alone", async () => {
  await using box = await vault({ "a.md": OLD });
  for (const proposal of [await propose(box), await propose(box, "Zebra.", { asNew: true })]) {
    box.write({ [proposal.path]: "Mine." });
    await expect(applyFiling(box.workspace, proposal)).rejects.toMatchObject({ code: "note-changed" });
    expect(String(read(box, proposal.path))).toBe("Mine.");
  }
  await nothingToUndo(box);
});

test("undo goes back filing by filing, and never over an edit", async () => {
  await using box = await vault({ "a.md": OLD });
  await applyFiling(box.workspace, await propose(box, "Zebra.", { folder: "new/deep" }));
  await applyFiling(box.workspace, await propose(box, "One."));
  await applyFiling(box.workspace, await propose(box, "Two."));
  await undoFiling(box.workspace);
  expect(String(read(box))).toBe(`${OLD}\nOne.\n`);
  box.write({ "a.md": "Edited." });
  await expect(undoFiling(box.workspace)).rejects.toMatchObject({ code: "note-changed" });
  expect(await undoFiling(box.workspace, { note: "zebra" })).toMatchObject({
    action: "deleted",
    path: "new/deep/zebra.md",
  });
  expect([String(read(box)), fs.readdirSync(join(box.notes, "new/deep"))]).toEqual(["Edited.", []]);
});

test("the backup of a private note is out of a client's reach, and goes when the note is forgotten", async () => {
  await using box = await vault({ "a.md": "Secret. #private\n" });
  await applyFiling(box.workspace, await propose(box));
  await nothingToUndo(box, { includePrivate: false });
  await forget(box.workspace, await findForgetTarget(box.workspace, "a.md"));
  await nothingToUndo(box);
});

test.each(["..", "../outside", "/outside", ".git", "a//b", "a\\..\\..", "link", "link/deep", "dangling"])(
  "nothing is written in %j",
  async (folder) => {
    await using box = await vault({ "a.md": OLD });
    fs.mkdirSync(join(box.dir, "outside"));
    fs.symlinkSync(join(box.dir, "outside"), join(box.notes, "link"));
    fs.symlinkSync(join(box.dir, "nowhere"), join(box.notes, "dangling"));
    const refusal = { code: "outside-collection" };
    await expect(propose(box, "Zebra.", { folder })).rejects.toMatchObject(refusal);
    const forged = { ...(await propose(box, "Zebra.", { asNew: true })), path: `${folder}/x.md` };
    await expect(applyFiling(box.workspace, forged)).rejects.toMatchObject(refusal);
  },
);

async function expectRefused(box, proposal, code) {
  await expect(applyFiling(box.workspace, proposal)).rejects.toMatchObject({ code });
  expect([String(read(box)), fs.readdirSync(box.notes)]).toEqual([OLD, ["a.md"]]);
  await nothingToUndo(box);
}

test("a read-only note stays whole", async () => {
  await using box = await vault({ "a.md": OLD });
  fs.chmodSync(join(box.notes, "a.md"), 0o444);
  await expectRefused(box, await propose(box), "access-denied");
});

test.skipIf(process.getuid() === 0)("a note in a read-only folder stays whole", async () => {
  await using box = await vault({ "a.md": OLD });
  fs.chmodSync(box.notes, 0o555);
  await expectRefused(box, await propose(box), "access-denied").finally(() => fs.chmodSync(box.notes, 0o755));
});

test("a disk that fills in mid-write leaves the note whole", async () => {
  await using box = await vault({ "a.md": OLD });
  const proposal = await propose(box);
  using _full = spyOn(fs, "writeFileSync").mockImplementation((descriptor, bytes) => {
    fs.writeSync(descriptor, bytes.subarray(0, 5));
    throw Object.assign(new Error("no space left on device"), { code: "ENOSPC" });
  });
  await expectRefused(box, proposal, "disk-full");
});

test("a kill in mid-write leaves the note whole, and the next filing tidies up", async () => {
  await using box = await vault({ "a.md": OLD });
  const killer = `import { spyOn } from "bun:test"; import * as fs from "node:fs";
    const write = fs.writeFileSync;
    spyOn(fs, "writeFileSync").mockImplementation((file, bytes, ...rest) => {
      if (typeof file !== "number") return write(file, bytes, ...rest);
      fs.writeSync(file, bytes.subarray(0, 5));
      process.kill(process.pid, "SIGKILL");
    });`;
  fs.writeFileSync(join(box.dir, "killer.ts"), killer);
  const command = [
    process.execPath,
    "--preload",
    "./killer.ts",
    join(ROOT, "src/main.ts"),
    "ingest",
    "--into",
    "a.md",
    "--yes",
  ];
  const child = Bun.spawn(command, { cwd: box.dir, env: box.env, stdin: new Blob(["Zebra."]), stdout: "ignore" });
  await child.exited;
  expect([child.signalCode, String(read(box))]).toEqual(["SIGKILL", OLD]);
  await nothingToUndo(box);
  fs.utimesSync(
    join(
      box.notes,
      fs.readdirSync(box.notes).find((name) => name !== "a.md"),
    ),
    0,
    0,
  );
  await applyFiling(box.workspace, await propose(box));
  expect(fs.readdirSync(box.notes)).toEqual(["a.md"]);
});
