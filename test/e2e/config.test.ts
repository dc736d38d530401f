import { expect, test } from "bun:test";
import { lstatSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { sandbox, writeFiles } from "../support/sandbox.ts";

test("set, get and unset keep the user's comments, through a link", async () => {
  await using box = sandbox({ "shared.toml": "# mine\n[search]\nfloor = 0.5 # strict\n" });
  const link = join(box.dir, "link.toml");
  symlinkSync(join(box.notes, "shared.toml"), link);
  const config = (...args: string[]) => box.run(["config", "--config", link, ...args]);
  expect((await config("set", "search.floor", "0")).stdout).toBe("search.floor = 0\n");
  await config("set", "per_model.llama3.1:8b.temperature", "0.2");
  await config("set", "private.tags", "diary, health");
  expect((await config("get", "search.floor")).stdout).toBe("0\n");
  expect((await config("get", 'per_model."llama3.1:8b".temperature')).stdout).toBe("0.2\n");
  expect((await config("get", "private.tags")).stdout).toBe('["diary", "health"]\n');
  await config("unset", "private.tags");
  expect((await config("get", "private.tags")).stdout).toBe('["private"]\n');
  expect(readFileSync(link, "utf8")).toStartWith("# mine\n[search]\nfloor = 0 # strict\n");
  expect(lstatSync(link).isSymbolicLink()).toBe(true);
});

test("every value is shown with its origin, and no secret is", async () => {
  await using box = sandbox({}, { OPENAI_API_KEY: "sk-one", BRAIN_DOWNLOAD_MIRROR: "https://me:sk-three@example.org" });
  const file = join(box.home, "config.toml");
  const outputs = [await box.run(["config", "set", "providers.groq.api_key", "sk-two"])];
  for (const args of [[], ["--json"], ["get", "openai.api_key"], ["get", "providers"]]) {
    outputs.push(await box.run(["config", ...args]));
  }
  expect(outputs.map(({ code }) => code)).toEqual([0, 0, 0, 0, 0]);
  expect(JSON.stringify(outputs)).not.toContain("sk-");
  expect(outputs[1]!.stdout).toMatch(/^openai\.api_key +"\*+" +OPENAI_API_KEY$/m);
  expect(outputs[1]!.stdout).toMatch(/^search\.floor +0\.4 +default$/m);
  expect(JSON.parse(outputs[2]!.stdout).settings).toContainEqual(
    expect.objectContaining({ key: "providers.groq.api_key", origin: file }),
  );
  expect(statSync(file).mode & 0o777).toBe(0o600);
});

test.each([
  { args: ["set", "search.flor", "1"], code: 2, says: 'Did you mean "search.floor"?' },
  { args: ["get", "constructor"], code: 2, says: "no setting" },
  { args: ["set", "search.floor", "2"], code: 2, says: "from 0 to 1" },
  { args: ["set", "search.floor"], code: 2, says: "VALUE is missing" },
  { args: ["set", "providers", "{}"], code: 2, says: "providers.NAME.FIELD" },
  { args: ["set", "provider", "olama"], code: 1, says: 'Did you mean "ollama"?' },
  { args: ["valdiate"], code: 2, says: 'Did you mean "validate"?' },
  { args: ["--config", "missing.toml"], code: 1, says: "no such file" },
  { args: ["generate", "--write"], code: 1, says: "left as it is" },
  { args: ["edit"], code: 1, says: "EDITOR" },
])("config $args is refused and changes nothing", async ({ args, code, says }) => {
  await using box = sandbox();
  writeFiles(box.home, { "config.toml": "# mine\n" });
  expect(await box.run(["config", ...args])).toMatchObject({ code, stderr: expect.stringContaining(says) });
  expect(readFileSync(join(box.home, "config.toml"), "utf8")).toBe("# mine\n");
});

test("validate lists every problem, and set mends one while the others stand", async () => {
  await using box = sandbox({}, { BRAIN_PROFIL: "fast" });
  const toml = 'fallback = "grok"\n[search]\nfloor = 9\nlimt = 3\n[providers.work]\nmodel = "m"\n';
  writeFiles(box.home, { "config.toml": toml });
  const { stdout, code } = await box.run(["config", "validate"]);
  expect(code).toBe(1);
  expect(stdout).toMatch(/search.floor must.*"search.limit".*"groq".*"work" has no address.*BRAIN_PROFILE/s);
  expect((await box.run(["config", "set", "search.floor", "0.3"])).code).toBe(0);
  expect((await box.json(["config", "validate"])).problems).toHaveLength(4);
});

test("edit starts from the commented file, and checks what was saved", async () => {
  await using box = sandbox({ "editor.sh": 'echo "$1" >> "$2"' });
  const edit = (line: string) =>
    box.run(["config", "edit"], { env: { EDITOR: `sh ${box.notes}/editor.sh '${line}'` } });
  expect(await edit("# seen")).toMatchObject({ code: 0, stdout: expect.stringContaining("is valid") });
  const file = (await box.run(["config", "path"])).stdout.trim();
  expect(readFileSync(file, "utf8")).toBe(`${(await box.run(["config", "generate"])).stdout}# seen\n`);
  expect(await edit("oops")).toMatchObject({ code: 1, stdout: expect.stringMatching(/^Line \d+ of/) });
});

test("set says when a variable beats the file", async () => {
  await using box = sandbox({}, { BRAIN_SEARCH_LIMIT: "3" });
  expect((await box.run(["config", "set", "search.limit", "5"])).stderr).toContain("BRAIN_SEARCH_LIMIT is set");
});

test("set warns of an address that cannot work", async () => {
  await using box = sandbox();
  expect((await box.run(["config", "set", "openai.base_url", "box.invalid:1"])).stderr).toContain(
    "must start with http",
  );
});

test("changes made at once are all kept", async () => {
  await using box = sandbox();
  const names = Array.from({ length: 12 }, (_, at) => `m${at}`);
  await Promise.all(names.map((name) => box.run(["config", "set", `per_model.${name}.temperature`, "1"])));
  expect(Object.keys((await box.json(["config", "get", "per_model"])).value)).toHaveLength(names.length);
});
