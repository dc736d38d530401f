import { expect, test } from "bun:test";
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { MINILM } from "../support/models.ts";
import { mockProvider } from "../support/provider-mocks.ts";
import { sandbox, writeFiles } from "../support/sandbox.ts";

type Box = ReturnType<typeof sandbox>;

async function doctor(box: Box, env: Record<string, string> = {}, ...flags: string[]) {
  const { stdout, code } = await box.run(["doctor", "--json", ...flags], { env });
  return { code, ...Object.fromEntries(JSON.parse(stdout).checks.map((check) => [check.id, check])) };
}

test("a working set-up passes what is required of it", async () => {
  await using box = sandbox({ "a.md": "Tea is at five." });
  await box.run(["add", box.notes]);
  await box.run(["models", "pull"]);
  expect(await doctor(box, {}, "--require", "index,core,embedder", "--require", "reranker,collections")).toMatchObject({
    code: 0,
    "sqlite-vec": { status: process.platform === "darwin" ? "skipped" : "ok" },
    embedder: { message: expect.stringContaining("384 dimensions") },
    provider: { status: "skipped", fix: expect.stringContaining("brain models pull chat") },
  });
  expect(await box.run(["doctor", "--require", "provider"])).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/skipped +provider.*\n +try: /),
  });
  expect(await doctor(box, { BRAIN_EMBEDDER: "e5-small-v2" })).toMatchObject({
    embedder: { status: "warn", fix: "brain index" },
  });
  expect(await doctor(box, { BRAIN_MODELS_DIR: box.notes })).toMatchObject({
    code: 1,
    embedder: { status: "fail", fix: `brain models pull ${MINILM}` },
  });
  expect((await box.run(["doctor", "--require", "indx"])).code).toBe(2);
});

test("it downloads nothing and makes no paid call", async () => {
  await using server = mockProvider();
  await using box = sandbox({}, { BRAIN_MODELS_DIR: "", HF_ENDPOINT: server.url });
  expect(await doctor(box, { ANTHROPIC_API_KEY: "key", ANTHROPIC_BASE_URL: server.url })).toMatchObject({
    code: 0,
    embedder: { status: "skipped" },
    provider: { status: "ok" },
  });
  const remote = { BRAIN_EMBEDDER: "openai:gemini-embedding", OPENAI_BASE_URL: `${server.url}/v1` };
  expect(server.lookups).toEqual([]);
  expect(await doctor(box, remote)).toMatchObject({ embedder: { status: "skipped" } });
  expect([server.requests, existsSync(join(box.home, "models"))]).toEqual([[], false]);
});

test("notes added with --no-embed are pointed to --embed, since the model alone would not help", async () => {
  await using box = sandbox({ "a.md": "Tea is at five." }, { BRAIN_MODELS_DIR: "" });
  await box.run(["add", box.notes, "--no-embed"]);
  expect(await doctor(box, {})).toMatchObject({ embedder: { status: "warn", fix: "brain index --embed" } });
});

const index = (box: Box) => join(box.home, "indexes/default.db");

test.each<{ name: string; id: string; status: string; fix: string; spoil(box: Box): unknown }>([
  {
    name: "a file that is no index",
    id: "index",
    status: "fail",
    fix: "--rebuild",
    spoil: (box) => writeFileSync(index(box), "junk".repeat(2000)),
  },
  {
    name: "overwritten pages",
    id: "index",
    status: "fail",
    fix: "--rebuild",
    spoil: (box) => writeFileSync(index(box), readFileSync(index(box)).fill(7, 20_000)),
  },
  {
    name: "a folder that is gone",
    id: "collections",
    status: "warn",
    fix: "brain remove notes",
    spoil: (box) => rmSync(box.notes, { recursive: true }),
  },
  {
    name: "a broken configuration",
    id: "config",
    status: "fail",
    fix: "brain config",
    spoil: (box) => writeFiles(box.home, { "config.toml": "[[" }),
  },
  {
    name: "a chosen provider without a key",
    id: "provider",
    status: "fail",
    fix: "ANTHROPIC_API_KEY",
    spoil: (box) => writeFiles(box.home, { "config.toml": 'provider = "anthropic"' }),
  },
  {
    name: "a demanded llama-server that is absent",
    id: "engine",
    status: "fail",
    fix: "install-server",
    spoil: (box) => Object.assign(box.env, { BRAIN_ENGINE: "llama-server", PATH: box.notes }),
  },
  {
    name: "a damaged model",
    id: "embedder",
    status: "fail",
    fix: "brain models rm",
    spoil: (box) => writeFiles(box.home, { [`models/${MINILM}.Q8_0.v1.gguf`]: "GGUF junk" }),
  },
])("$name is found, with its fix, and hides no other check", async ({ id, status, fix, spoil }) => {
  await using box = sandbox({ "a.md": "Tea is at five." }, { BRAIN_MODELS_DIR: "" });
  await box.run(["add", box.notes, "--no-embed"]);
  spoil(box);
  expect(await doctor(box)).toMatchObject({
    code: status === "fail" ? 1 : 0,
    [id]: { status, fix: expect.stringContaining(fix) },
    core: { status: "ok" },
  });
});

test.each([
  "Wir haben uns am Montag getroffen und über das Budget gesprochen, aber es ist noch nicht fertig.",
  "明天下午开会讨论预算，请大家准时参加。",
])("notes such as %p bring an offer of the multilingual profile", async (text) => {
  await using box = sandbox({ "a.md": text }, { BRAIN_MODELS_DIR: "" });
  await box.run(["add", box.notes, "--no-embed"]);
  expect(await doctor(box)).toMatchObject({ profile: { status: "warn", fix: "brain models use multilingual" } });
});

test("a running Ollama is offered, and its small context is told once it is chosen", async () => {
  await using ollama = mockProvider();
  await using box = sandbox({}, { BRAIN_MODELS_DIR: "", OLLAMA_HOST: ollama.url });
  const { fix } = (await doctor(box)).ollama;
  expect(fix).toStartWith("brain config set model ollama:");
  await box.run(fix.split(" ").slice(1));
  expect(await doctor(box)).toMatchObject({
    provider: { status: "ok" },
    ollama: { message: expect.stringContaining("4096") },
  });
});
