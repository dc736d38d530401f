import { expect, test } from "bun:test";
import { chmodSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { spokenText } from "../../src/cli/speech.ts";
import { SYSTEM_PATH, sandbox, writeFiles } from "../support/sandbox.ts";

test.each([
  ["## Plan\n\n**Short** `tokens` [notes/a.md:3-9].", "Plan\nShort tokens."],
  ["- one [a.md, b.md]\n  - two [my notes/a [1].pdf]\n\n> three", "one\ntwo\nthree"],
  ["See [the page](https://a.b/c.md).\n\n```sh\nrm -r x\n```\nDone & dusted", "See the page.\nDone & dusted"],
  ["| a | b |\n|-|-|\n| 1 | 2 |", "a, b\n1, 2"],
  ["---\ntags: x\n---\nSay [[volm 0]] it", "Say volm 0 it"],
  ["- [x] one ~~old~~\n  collapsed:: true\n\t\t- two https://a.b/c?d=e", "one old\ntwo a.b"],
  ["## Title ##\n\n<!-- not\n\nthis -->\n\n<script>\nlet a\n</script>\n\n<h2>Text</h2>", "Title\nText"],
])("what is spoken of %j", (markdown, spoken) => expect(spokenText(markdown)).toBe(spoken));

test("the text goes to the voice on stdin, cut after a sentence", async () => {
  await using box = sandbox({ "a.md": Buffer.from("\ufeff-o *is* no flag here. The rest is cut.", "utf16le") });
  writeFiles(box.dir, { "bin/say": '#!/bin/sh\necho "$@" > "$HOME/heard"; /bin/cat >> "$HOME/heard"' });
  chmodSync(join(box.dir, "bin/say"), 0o755);
  const args = ["speak", "--file", "notes/a.md", "--voice", "Yelda", "--max-chars", "28"];
  expect((await box.run(args, { env: { PATH: join(box.dir, "bin") } })).code).toBe(0);
  expect(readFileSync(join(box.dir, "heard"), "utf8")).toBe("-f - -v Yelda\n-o is no flag here.");
});

test.skipIf(!Bun.which("espeak-ng", { PATH: SYSTEM_PATH }))("espeak-ng records, and names a wrong voice", async () => {
  await using box = sandbox();
  expect((await box.run(["speak", "--save", "a.wav"], { stdin: "Good morning" })).code).toBe(0);
  const sound = readFileSync(join(box.dir, "a.wav"));
  expect([sound.toString("ascii", 8, 12), sound.length > 10_000]).toEqual(["WAVE", true]);
  expect((await box.json(["speak", "hi", "--save", "a.wav", "--voice", "zzz"])).error.code).toBe("voice-failed");
});

test.each([
  [["hello"], "no-voice"],
  [[], "usage"],
  [["--file", "missing.md"], "not-found"],
  [["--file", "notes"], "not-found"],
  [["--file", "/dev/zero"], "too-large"],
  [["hello", "--save", "missing/a.wav"], "bad-output"],
])("speak %j fails with %s", async (args, code) => {
  await using box = sandbox({}, { PATH: "/nowhere" });
  expect((await box.json(["speak", ...args])).error.code).toBe(code);
});
