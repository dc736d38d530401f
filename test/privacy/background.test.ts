import { expect, test } from "bun:test";
import { mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { embeddingService, inOrder } from "../support/embedding-service.ts";
import { eventually } from "../support/models.ts";
import { sandbox } from "../support/sandbox.ts";
import { vault } from "./support.ts";

const provider = (name: string, { base_url }: { base_url: string }) =>
  `[providers.${name}]\nbase_url = "${base_url}"\nremote = true\n`;
const sentTo = ({ requests }: ReturnType<typeof embeddingService>) => requests.flatMap(({ input }) => input).join("\n");

test("the host works on the index's own settings, and obeys a new rule", async () => {
  using own = embeddingService();
  using other = embeddingService();
  await using box = sandbox({ "a.md": "Apples.", "diary/old.md": "zqold" });
  mkdirSync(box.home);
  writeFileSync(join(box.home, "config.toml"), provider("own", own) + provider("other", other));
  await box.run(["add", box.notes, "--background"], { env: { BRAIN_EMBEDDER: "own:m", BRAIN_PRIVATE_PATHS: "diary" } });
  await eventually(() => sentTo(own).includes("Apples"));
  await box.run(["search", "apples"], { env: { BRAIN_EMBEDDER: "other:m", BRAIN_PRIVATE_PATHS: "b.md" } });
  await box.run(["config", "set", "private.paths", "health"]);
  await box.run(["config", "set", "embedder", "other:m"]);
  box.write({ "diary/new.md": "zqnew", "health/h.md": "zqhealth", "b.md": "Bananas." });
  await eventually(() => sentTo(own).includes("Bananas"));
  await eventually(async () => (await box.json(["host", "status"])).embedding.length === 0);
  expect([sentTo(own).match(/zq\w+/g), other.requests]).toEqual([null, []]);
  const status = await box.json(["status"]);
  expect([status.embedder, status.privacy.notes]).toEqual(["own:m", 3]);
  expect((await box.run(["status", "--sent"])).stdout).toMatch(/own:m +embed\n +notes\/b.md/);
});

test("a run of embedding obeys a rule that is set while it runs", async () => {
  using service = embeddingService();
  const toml = `embedder = "own:m"\n[embedding]\nbatch = 1\n${provider("own", service)}`;
  const files = Object.fromEntries(Array.from({ length: 8 }, (_, at) => [`diary/${at}.md`, `zq${at}`]));
  await using notes = await vault(files, { toml });
  const answer: typeof inOrder = (body) => {
    if (body.input[0].includes("zq")) notes.configure(`${toml}[private]\npaths = ["diary"]\n`);
    return inOrder(body);
  };
  service.answers.push(...Array(99).fill(answer));
  await notes.service.sources.index({ embed: true });
  // Two batches are under way at once.
  expect(sentTo(service).match(/zq\d/g)?.length).toBeOneOf([1, 2]);
});

test("no key is saved with the index's settings", async () => {
  const providers = JSON.stringify({ p: { base_url: "http://127.0.0.1:1/v1", api_key: "test-key-2" } });
  await using notes = await vault({ "a.md": "a" }, { env: { BRAIN_PROVIDERS: providers, HF_TOKEN: "test-key-3" } });
  expect(readFileSync(join(notes.box.home, "data/settings/default.json"), "utf8")).not.toMatch(/test-\S*key/);
});

test.each([
  ["by itself", false],
  ["unless --compact came between", true],
])("a vault that was empty for a moment is not embedded again, %s", async (_name, compact) => {
  using service = embeddingService();
  await using notes = await vault(
    { "x/a.md": "zqapples" },
    { toml: `embedder = "own:m"\n${provider("own", service)}` },
  );
  await notes.service.sources.index({ embed: true });
  renameSync(join(notes.box.notes, "x"), join(notes.box.dir, "x"));
  expect((await notes.service.searching.search("apples", { retrieval: "keyword" })).hits).toEqual([]);
  await notes.service.sources.index({ compact });
  renameSync(join(notes.box.dir, "x"), join(notes.box.notes, "x"));
  expect(await notes.service.sources.index()).toMatchObject({ added: 1, embedded: 1 });
  expect(sentTo(service).match(/zqapples/g)).toHaveLength(compact ? 2 : 1);
});
