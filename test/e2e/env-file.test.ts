import { expect, test } from "bun:test";
import { sandbox } from "../support/sandbox.ts";

const LIMIT = "BRAIN_SEARCH_LIMIT";

test("--env-file is read as people save it, under the real environment, and a stray .env is not", async () => {
  await using box = sandbox({
    ".env": `${LIMIT}=2\n`,
    "windows.env": `\ufeffexport ${LIMIT}="3" # three\r\n# a comment\r\n`,
    "wide.env": Buffer.from(`\ufeff${LIMIT}=4\r\n`, "utf16le"),
    "key.txt": "sk-secret\n",
  });
  const limit = (flags: string[], env = {}) =>
    box.run([...flags, "config", "get", "search.limit"], { cwd: box.notes, env });
  const runs = await Promise.all([
    limit(["--env-file", "windows.env"]),
    limit(["--env-file", "windows.env", "--env-file=wide.env"]),
    limit(["--env-file", "windows.env"], { [LIMIT]: "5" }),
  ]);
  expect(runs.map(({ stdout }) => stdout.trim())).toEqual(["3", "4", "5"]);
  expect((await limit([])).stdout.trim()).not.toBe("2");
  expect((await limit(["--env-file", "gone.env"])).stderr).toContain("There is no file gone.env");
  expect((await limit(["--env-file", "key.txt"])).stderr).toContain("sets no variable");
});

test.each([
  ["query", "search"],
  ["list", "collections"],
  ["stats", "status"],
  ["delete", "remove"],
])("another tool's %s is our %s", async (theirs, ours) => {
  await using box = sandbox();
  expect(await box.run([theirs, "x"])).toMatchObject({ code: 2, stderr: expect.stringContaining(`mean "${ours}"?`) });
});
