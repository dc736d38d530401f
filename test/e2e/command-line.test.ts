import { expect, test } from "bun:test";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { indexed, NOTES } from "../support/few-notes.ts";
import { BINARY, ROOT, sandbox, writeFiles } from "../support/sandbox.ts";
import { inTerminal } from "../support/terminal.ts";

test("the first help leads with the everyday commands, and creates nothing", async () => {
  await using box = sandbox();
  const { stdout, code } = await box.run(["--help"]);
  expect([code, stdout.indexOf("brain ask QUESTION") < stdout.indexOf("compare")]).toEqual([0, true]);
  expect((await box.run(["help", "ask"])).stdout).toBe((await box.run(["--json", "ask", "-n", "-h"])).stdout);
  expect((await box.run(["--version"])).stdout).toMatch(/^brain \d+\.\d+\.\d+\n$/);
  expect(existsSync(box.home)).toBe(false);
});

test("a bare brain names init to somebody with no notes, and lists the commands for a script that has some", async () => {
  await using box = sandbox(NOTES);
  const first = await box.run([]);
  expect([first.code, first.stdout.match(/brain (?!turns)\S+/g), existsSync(box.home)]).toEqual([
    0,
    ["brain init", "brain add", "brain --help"],
    false,
  ]);
  await box.run(["collections"]);
  expect(await box.run([])).toEqual(first);
  await box.run(["add", box.notes, "--no-embed"]);
  expect((await box.run([])).stdout).toBe((await box.run(["--help"])).stdout);
});

test("it runs from source too", async () => {
  await using box = await indexed();
  const child = Bun.spawn([process.execPath, join(ROOT, "src/main.ts"), "search", "salt"], { env: box.env });
  expect(await child.stdout.text()).toContain("notes/bread.md:1");
});

test.each([
  ["serach salt", 2, "usage", 'Did you mean "search"?'],
  ["search salt -pepper", 2, "usage", "put -- before it"],
  ["search", 2, "usage", "Say what to search for."],
  ["search salt --where =x", 2, "usage", "no test of a field"],
  ["search salt -c ntoes", 1, "unknown-collection", 'Did you mean "notes"?'],
  ["ask salt -c ntoes", 1, "unknown-collection", 'Did you mean "notes"?'],
  ["ask salt -M wise", 2, "usage", "auto, recall"],
  ["ask salt --output missing/a.md", 1, "bad-output", "There is no folder"],
  ["ask --continue why", 1, "not-found", "no saved answer"],
  ["get read.md", 1, "not-found", "read.md"],
])("brain %s exits %i, in words and in JSON", async (line, exit, code, message) => {
  await using box = await indexed();
  const result = await box.run(line.split(" "));
  expect(result).toEqual({ code: exit, stdout: "", stderr: expect.stringContaining(message) });
  expect(await box.json(line.split(" "))).toMatchObject({ error: { code, message: expect.stringContaining(message) } });
});

test("global flags work on either side of the command", async () => {
  await using box = await indexed();
  expect((await box.run(["--index", "other", "search", "salt"])).stderr).toContain("no notes to search yet");
  expect(JSON.parse((await box.run(["--json", "search", "less", "--", "-zebra", "salt"])).stdout).hits).toHaveLength(1);
});

test("a megabyte of JSON reaches a slow reader whole, and a closed pipe ends quietly", async () => {
  const text = "A line of an ordinary, rather long note about nothing much.\n".repeat(20_000);
  await using box = await indexed({ "long.md": text });
  const shell = (script: string) => Bun.spawnSync(["bash", "-o", "pipefail", "-c", script, BINARY], { env: box.env });
  const slow = shell('"$0" get long.md --json | dd bs=64 2>/dev/null');
  expect(JSON.parse(slow.stdout.toString()).text).toBe(text);
  const closed = shell('"$0" get long.md | head -1');
  expect([closed.exitCode, closed.stderr.toString(), closed.stdout.length]).toEqual([0, "", 60]);
});

test("no hit is a valid, plain result", async () => {
  await using box = await indexed();
  const { stdout, stderr, code } = await box.run(["search", "zebra", "--json"], { env: { FORCE_COLOR: "1" } });
  expect([JSON.parse(stdout).hits, stderr, code]).toEqual([[], "", 0]);
  expect(await box.run(["search", "zebra"])).toEqual({ stdout: "Nothing found.\n", stderr: "", code: 0 });
  expect((await box.run(["search", "zebra", "--format", "files"])).stdout).toBe("");
});

test("escape codes in a note and in its name are shown as text", async () => {
  await using box = await indexed({ "a\x1b[31m.md": "# T\x1b]0;x\x07\n\nThe walrus \x1b[2J\x9b2J eats clams.\n" });
  const lines = ["search walrus", "search walrus --format csv", "search walrus --format md", "get a\x1b[31m.md"];
  for (const line of [...lines, "ask walrus --sources", "history view 1", "open 1 --print"]) {
    const { stdout, stderr } = await box.run(line.split(" "));
    expect([line, stdout]).toEqual([line, expect.stringContaining("␛[")]);
    expect((stdout + stderr).replaceAll("\n", "")).not.toMatch(/\p{Cc}/u);
  }
});

test("a .env and a bunfig.toml in the working folder are ignored", async () => {
  await using box = await indexed();
  writeFiles(box.dir, {
    ".env": "BRAIN_HISTORY_DIR=/from/dotenv",
    "bunfig.toml": 'preload = ["./preload.js"]',
    "preload.js": 'console.log("preloaded")',
  });
  expect((await box.run(["history", "path"])).stdout).toBe(`${join(box.home, "history")}\n`);
});

test("hits as text, CSV, Markdown, names and files", async () => {
  await using box = await indexed({ ...NOTES, "sum.txt": '=SUM(A1), "walrus"' });
  const out = async (line: string) => (await box.run(["search", ...line.split(" ")])).stdout;
  expect(await out("apollo euros -n 1")).toMatch(/^[█░]{8} +\d+% notes\/apollo.md:\d+ +Apollo.*\n .*40,000 euros\.\n$/);
  expect(await out("walrus --format csv")).toMatch(
    /^score,collection,path,.*\n[\d.]+,notes,sum.txt,1,1,.*,"'=SUM\(A1\), ""walrus"""\n$/,
  );
  expect(await out("apollo billing budget --format files -n 2")).toStartWith("notes/apollo.md\n");
  expect(await out("salt --format md")).toContain("> Sourdough needs less salt.");
  expect(await out("salt --explain")).toMatch(/orig@0 \w+=\d\.\d\d/);
  await out("salt --output hits.json");
  expect(JSON.parse(readFileSync(join(box.dir, "hits.json"), "utf8")).hits[0].path).toBe("bread.md");
  await out("salt --output notes/hits.md");
  expect(await out("salt --format files")).toBe("notes/bread.md\n");
});

test("on a terminal, matched words are marked and places are links; NO_COLOR turns both off", async () => {
  await using box = await indexed();
  const env = { TERM_PROGRAM: "WezTerm" };
  await using coloured = inTerminal(box, ["search", "salt"], { env, columns: 40 });
  await using bare = inTerminal(box, ["search", "salt"], { env: { ...env, NO_COLOR: "1" }, columns: 40 });
  expect([await coloured.exited(), await bare.exited()]).toEqual([0, 0]);
  expect(coloured.output()).toContain("\x1b[35msalt");
  expect(coloured.output()).toContain(`\x1b]8;;file://${box.notes}/bread.md`);
  expect(bare.output().replaceAll("\x1b", "␛")).not.toMatch(/␛\[\d+m|␛\]8/);
  expect(bare.text()).toBe(coloured.text());
});
