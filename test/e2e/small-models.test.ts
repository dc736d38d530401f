import { expect, test } from "bun:test";
import { copyFileSync, existsSync, mkdirSync, readdirSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { eventually, ggufTwin, MINILM } from "../support/models.ts";
import { mockProvider } from "../support/provider-mocks.ts";
import { MODELS, sandbox } from "../support/sandbox.ts";
import { inTerminal, KEYS, SANE } from "../support/terminal.ts";

type Box = ReturnType<typeof sandbox>;

const NOTES = { "car.md": "The automobile needs new tyres before winter.", "tax.md": "The return is due in January." };
const BY_MEANING = ["search", "vehicle", "wheels", "--retrieval", "vector"];
const [GGUF, INT8] = [`${MINILM}.Q8_0.v1.gguf`, `${MINILM}.int8.v1.safetensors`];
const RERANKER = "ms-marco-MiniLM-L6-v2";

/** A user whose own models folder has these files alone. */
async function userWith(files: string[], env: Record<string, string> = {}) {
  const box = sandbox(NOTES, { BRAIN_MODELS_DIR: "", ...env });
  await box.run(["models", "pull", "fast"], { env: { BRAIN_MODELS_DIR: MODELS, BRAIN_OFFLINE: "0" } });
  await ggufTwin(MINILM);
  mkdirSync(join(box.home, "models"), { recursive: true });
  for (const file of files) copyFileSync(join(MODELS, file), join(box.home, "models", file));
  return box;
}

const engines = async (box: Box) => (await box.json(["host", "status"])).models.map(({ engine }) => engine);
const check = async (box: Box, name: string) => (await box.json(["doctor"])).checks.find(({ id }) => id === name);

function refusingMirror() {
  const seen: string[] = [];
  const fetch = (request: Request) => new Response(String(seen.push(request.url)), { status: 403 });
  const server = Bun.serve({ hostname: "127.0.0.1", port: 0, fetch });
  return { seen, env: { HF_ENDPOINT: server.url.href }, [Symbol.dispose]: () => void server.stop(true) };
}

test("the GGUF file alone serves until the host has fetched the int8 one, and the reranker", async () => {
  await using box = await userWith([GGUF]);
  const offline = { env: { BRAIN_OFFLINE: "1" } };
  expect(await box.run(["models", "pull", MINILM], offline)).toMatchObject({
    code: 0,
    stderr: expect.stringContaining("slower"),
  });
  await box.run(["add", box.notes], offline);
  expect(await engines(box)).toEqual(["runtime"]);
  const before = await box.json(BY_MEANING);
  await eventually(() => existsSync(join(box.home, "models", `${RERANKER}.int8.v1.safetensors`)));
  expect((await box.json(BY_MEANING)).hits[0]).toMatchObject({
    path: "car.md",
    score: expect.closeTo(before.hits[0].score, 1),
  });
  expect(await engines(box)).toEqual(["runtime", "onnxruntime"]);
}, 300_000);

test("a refused fetch is silent and not repeated, and `doctor` and a removed reranker start none", async () => {
  using mirror = refusingMirror();
  await using box = await userWith([GGUF, INT8]);
  Object.assign(box.env, mirror.env);
  expect(await check(box, "embedder")).toMatchObject({ status: "ok" });
  expect(mirror.seen).toEqual([]);
  await box.run(["add", box.notes]);
  await eventually(() => mirror.seen.length > 0);
  expect(await box.run(BY_MEANING)).toMatchObject({ code: 0, stderr: "" });
  await box.run(["host", "stop"]);
  expect(await box.json(["models", "rm", "reranker"])).toEqual({ removed: [RERANKER] });
  await box.run(BY_MEANING);
  await box.run(["host", "stop"]);
  expect(mirror.seen).toEqual([expect.stringContaining(RERANKER)]);
});

test("when onnxruntime or its file cannot be loaded, llama.cpp serves, and the cause is told", async () => {
  await using box = await userWith([INT8], { BRAIN_OFFLINE: "1" });
  expect(await check(box, "engine")).toMatchObject({ status: "ok", message: expect.stringContaining("onnxruntime") });
  await box.run(["add", box.notes]);
  expect(readdirSync(join(box.home, "models"))).not.toContain(GGUF);
  const runtime = join(box.home, "runtime");
  const binding = join(runtime, readdirSync(runtime)[0]!, "onnxruntime_binding.node");
  const sound = await Bun.file(binding).bytes();
  for (const [spoil, cause] of [
    [() => writeFileSync(binding, "junk"), /onnxruntime cannot be loaded.*binding\.node/s],
    // By now the GGUF file has been made, and serves alone.
    [() => [writeFileSync(binding, sound), truncateSync(join(box.home, "models", INT8), 1e6)], /cut short.*models rm/s],
  ] as const) {
    await box.run(["host", "stop"]);
    spoil();
    expect(await box.run(BY_MEANING)).toMatchObject({
      stdout: expect.stringContaining("car.md"),
      stderr: expect.stringMatching(cause),
    });
    expect(await engines(box)).toEqual(["runtime"]);
  }
  await box.run(["host", "stop"]);
  writeFileSync(binding, "junk");
  expect(await check(box, "engine")).toMatchObject({
    status: "warn",
    message: expect.stringContaining("binding.node"),
  });
});

test("the reader is offered once after a quoted answer, and the checker is fetched after a written one", async () => {
  using mirror = refusingMirror();
  using mock = mockProvider("It is due in January [tax.md].");
  const defaults = { BRAIN_MODELS_DIR: "", BRAIN_DOWNLOAD_OFFER: "", BRAIN_ANSWER_CHECKER: "" };
  await using box = sandbox(NOTES, { ...defaults, ...mirror.env });
  await box.run(["add", box.notes, "--no-embed"]);
  const ask = ["ask", "When is the return due?"];
  expect((await box.run(ask)).stderr).not.toContain("Download it?");
  await using first = inTerminal(box, ask, { columns: 120 });
  await first.waitFor("Download it?");
  first.type("n");
  expect([await first.exited(), first.state()]).toEqual([0, SANE]);
  expect(first.text()).toMatch(/January.*The reader, a local model.*brain models pull reader/s);
  await using second = inTerminal(box, ask);
  expect([await second.exited(), mirror.seen]).toEqual([0, []]);
  const written = await box.run([...ask, "--json"], { env: mock.env.anthropic });
  expect([JSON.parse(written.stdout).check, written.stderr]).toEqual([
    "words",
    expect.stringContaining("Downloading the checker"),
  ]);
  expect(await eventually(() => mirror.seen[0])).toContain("nli-deberta-v3-xsmall");
});

test("`init` offers both, and with --yes only names them", async () => {
  using mirror = refusingMirror();
  const env = { BRAIN_MODELS_DIR: "", BRAIN_DOWNLOAD_OFFER: "on", BRAIN_HOST_GPU: "off", ...mirror.env };
  await using box = sandbox(NOTES, env);
  await box.run(["add", box.notes, "--no-embed"]);
  await using unasked = inTerminal(box, ["init", "--yes"], { columns: 160 });
  expect(await unasked.exited()).toBe(0);
  expect(unasked.text()).toMatch(/pull reader.*pull checker/s);
  await using screen = inTerminal(box, ["init"]);
  for (const question of ["Where are your notes?", "Who should write", "The reader,", "The checker,", "Ask a first"]) {
    await screen.waitFor(question);
    screen.type(KEYS.enter);
  }
  expect([await screen.exited(), mirror.seen]).toEqual([0, []]);
});
