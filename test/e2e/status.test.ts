import { expect, test } from "bun:test";
import { renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { logCall } from "../../src/providers/usage.ts";
import { loadConfig } from "../../src/settings/config.ts";
import { mockProvider } from "../support/provider-mocks.ts";
import { sandbox } from "../support/sandbox.ts";

test("a new user is told what to do first", async () => {
  await using box = sandbox();
  const { stdout, code } = await box.run(["status"]);
  expect([code, stdout]).toEqual([0, expect.stringMatching(/extractive.*brain add FOLDER/s)]);
  expect(await box.json(["status"])).toMatchObject({ files: 0, passages: 0, embedded: 0, embedder: null });
});

test("drift, skipped files and a missing folder are reported, and nothing is indexed", async () => {
  await using box = sandbox({ "a.md": "Tea", "b.md": "Milk", "bad.md": new Uint8Array(4096).map((_, at) => at % 7) });
  await box.run(["add", box.notes, "--no-embed"]);
  box.write({ "a.md": "Green tea", "c.md": "Sugar" });
  rmSync(join(box.notes, "b.md"));
  expect((await box.run(["status"])).stdout).toMatch(/1 added, 1 changed, 1 removed.*Skipped: notes\/bad\.md/s);
  expect(await box.json(["status", "--check"])).toMatchObject({
    files: 2,
    pending: { files: 2, passages: 0 },
    skipped: [{ path: "bad.md" }],
    checked: true,
  });
  renameSync(box.notes, `${box.notes}-away`);
  expect((await box.run(["status"])).stdout).toContain("is gone");
});

test("passages that wait for vectors are counted", async () => {
  await using box = sandbox({ "a.md": "Tea" }, { BRAIN_OFFLINE: "1", BRAIN_MODELS_DIR: "" });
  await box.run(["add", box.notes]);
  expect((await box.run(["status"])).stdout).toContain("1 passage not embedded yet");
});

test("it names the provider, the settings in force and the cost, with no request and no secret", async () => {
  using mock = mockProvider();
  await using box = sandbox({}, mock.env.anthropic);
  const call = { provider: "anthropic", model: "m", task: "answer", inputTokens: 1500, outputTokens: 20 } as const;
  for (const cost of [0.25, 1]) logCall(loadConfig({ env: box.env }), { ...call, cost });
  const { stdout } = await box.run(["status"]);
  expect(stdout).toMatch(/anthropic:claude-sonnet.*anthropic:m +2 +3,000 +40 +\$1\.25.*ANTHROPIC_API_KEY/s);
  expect(stdout + JSON.stringify(await box.json(["status"]))).not.toContain("test-anthropic-key");
  expect([...mock.requests, ...mock.lookups]).toEqual([]);
  const broken = await box.json(["status"], { env: { BRAIN_PROVIDER: "groq" } });
  expect(broken.provider.error).toMatchObject({ code: "no-key", fix: "export GROQ_API_KEY=KEY" });
});
