import { expect, test } from "bun:test";
import { copyFileSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { chatModelFile } from "../support/chat-model.ts";
import { childrenOf, eventually, ggufTwin, isRunning, LLAMA_SERVER, MINILM } from "../support/models.ts";
import { mockProvider } from "../support/provider-mocks.ts";
import { sandbox } from "../support/sandbox.ts";
import { inTerminal } from "../support/terminal.ts";

const NOTES = {
  "car.md": "The automobile needs new tyres before winter.",
  "soup.md": "Simmer the lentils with two onions.",
  "tax.md": "The return is due in January.",
};
/** Shares no word with the note that it finds. */
const BY_MEANING = ["search", "vehicle", "wheels", "--retrieval", "vector"];

function refusingMirror() {
  const seen: string[] = [];
  const server = Bun.serve({
    hostname: "127.0.0.1",
    port: 0,
    fetch(request) {
      seen.push(request.url);
      return new Response("", { status: 403 });
    },
  });
  return { seen, env: { HF_ENDPOINT: server.url.href }, [Symbol.dispose]: () => void server.stop(true) };
}

test("`use` changes the embedder in the background of a working index", async () => {
  await using box = sandbox(NOTES);
  await box.run(["add", box.notes]);
  expect(await box.json(["models", "use", "E5-small-v2"])).toEqual({
    settings: { embedder: "e5-small-v2" },
    reembedding: true,
  });
  await eventually(async () => {
    expect((await box.json(BY_MEANING)).hits[0].path).toBe("car.md");
    return (await box.json(["status"])).embedder === "e5-small-v2";
  });
  await box.run(["models", "use", "fast"]);
  expect(Bun.TOML.parse(readFileSync(join(box.home, "config.toml"), "utf8"))).toEqual({ profile: "fast" });
});

test("40 searches at once, with no host yet, all find by meaning", async () => {
  await using box = sandbox(NOTES);
  await box.run(["add", box.notes]);
  await box.run(["host", "stop"]);
  const runs = await Promise.all(Array.from({ length: 40 }, () => box.run(BY_MEANING)));
  expect(runs).toMatchObject(Array(40).fill({ code: 0, stdout: expect.stringContaining("car.md"), stderr: "" }));
  // A second host would have said here that one is already running.
  expect(readFileSync(join(box.home, "run/host.log"), "utf8")).toBe("");
});

test("a refused download changes nothing, and installed models need no connection", async () => {
  using mirror = refusingMirror();
  await using box = sandbox(NOTES);
  await box.run(["add", box.notes]);
  await box.run(["host", "stop"]);
  expect((await box.json(BY_MEANING, mirror)).hits[0].path).toBe("car.md");
  expect(mirror.seen).toEqual([]);
  expect(await box.run(["models", "use", "standard"], mirror)).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/403.*\n.*HF_ENDPOINT.*or save/),
  });
  expect(existsSync(join(box.home, "config.toml"))).toBe(false);
  expect((await box.run(["index"], { env: { ...mirror.env, BRAIN_PROFILE: "standard" } })).stderr).toContain("403");
  expect((await box.json(BY_MEANING)).hits[0].path).toBe("car.md");
});

test("a GGUF file of the user's is used by path, and noticed when another takes its place", async () => {
  await using box = sandbox(NOTES);
  copyFileSync(await ggufTwin(MINILM), join(box.dir, "mine.gguf"));
  expect((await box.json(["models", "use", "./mine.gguf"])).settings).toEqual({ embedder: join(box.dir, "mine.gguf") });
  await box.run(["add", box.notes]);
  expect((await box.json(BY_MEANING, { cwd: "/" })).hits[0].path).toBe("car.md");
  copyFileSync(await ggufTwin("e5-small-v2"), join(box.dir, "mine.gguf"));
  expect(await box.run(["search", "lentils"])).toMatchObject({
    stdout: expect.stringContaining("soup.md"),
    stderr: expect.stringContaining("no longer the file"),
  });
  await box.run(["index"]);
  expect((await box.json(BY_MEANING)).hits[0].path).toBe("car.md");
  expect((await box.run(["models", "rm", "./mine.gguf"])).code).toBe(2);
});

test.skipIf(!LLAMA_SERVER)("an index made by one engine is searched with the other", async () => {
  await using box = sandbox(NOTES);
  const env = { BRAIN_ENGINE: "llama-server", BRAIN_LLAMA_SERVER_PATH: LLAMA_SERVER };
  await box.run(["add", box.notes], { env });
  const [server, runtime] = [await box.json(BY_MEANING, { env }), await box.json(BY_MEANING)];
  expect(runtime.hits[0]).toMatchObject({ path: "car.md", score: expect.closeTo(server.hits[0].score, 1) });
  expect((await box.json(["host", "status"])).models.map(({ engine }) => engine)).toEqual([
    "llama-server",
    "onnxruntime",
  ]);
});

test("long background work runs at low priority, ends with a killed host, and is resumed", async () => {
  // Many times what the host embeds by itself before it starts a worker, also on a fast machine.
  const notes = Array.from({ length: 1200 }, (_, at) => [
    `${at}.md`,
    `Note ${at}. ${"The kettle boils at dawn. ".repeat(12)}`,
  ]);
  await using box = sandbox(Object.fromEntries(notes), { BRAIN_HOST_THREADS: "1" });
  await box.run(["models", "pull", MINILM]);
  await box.run(["add", box.notes, "--background"]);
  const { pid } = await box.json(["host", "status"]);
  const worker = await eventually(() => childrenOf(pid).find(({ nice }) => nice >= 10));
  process.kill(pid, "SIGKILL");
  await eventually(() => !isRunning(worker.pid));
  const meanwhile = await box.json(["status"]);
  expect(meanwhile.embedded).toBeLessThan(meanwhile.passages);
  await box.run(["index"]);
  expect((await box.json(["status"])).embedded).toBe(meanwhile.passages);
});

test("`models` lists local models and a provider's, and `rm` removes one", async () => {
  await using provider = mockProvider();
  await using box = sandbox();
  await box.run(["models", "pull", MINILM]);
  const env = { BRAIN_MODELS_DIR: box.notes, OPENAI_BASE_URL: `${provider.url}/v1` };
  copyFileSync(await ggufTwin(MINILM), join(box.notes, `${MINILM}.Q8_0.v1.gguf`));
  const { models, providers } = await box.json(["models"], { env });
  expect(models.filter(({ installed }) => installed)).toMatchObject([{ id: MINILM, role: "embedder", chosen: true }]);
  expect(providers).toMatchObject([{ name: "openai", error: null }]);
  expect((await box.run(["models"], { env })).stdout).toContain(`openai:${providers[0].models.at(-1).id}`);
  expect(await box.json(["models", "rm", "fast"], { env })).toEqual({ removed: [MINILM] });
  expect((await box.json(["models"], { env })).models[0].installed).toBe(false);
});

test.each([
  { args: ["models", "pul"], code: 2, says: 'Did you mean "pull"' },
  { args: ["models", "use"], code: 2, says: "is missing" },
  { args: ["models", "use", "standrd"], code: 1, says: 'Did you mean "standard"' },
  { args: ["models", "use", "./absent.gguf"], code: 1, says: "no model file" },
  { args: ["models", "use", "./notes/car.md"], code: 1, says: "not a GGUF file" },
  { args: ["models", "use", "olama:x"], code: 1, says: 'Did you mean "ollama"' },
  { args: ["models", "pull", "chat"], code: 1, says: "--yes" },
  { args: ["host", "embed"], code: 2, says: "cannot" },
])("$args fails and says why", async ({ args, code, says }) => {
  await using box = sandbox(NOTES);
  expect(await box.run(args)).toMatchObject({ code, stderr: expect.stringContaining(says) });
});

test("a wrong name in the settings is listed, and a variable that overrides `use` is named", async () => {
  await using box = sandbox(NOTES);
  await box.run(["add", box.notes]);
  const env = { BRAIN_EMBEDDER: "nonsense", BRAIN_LOCAL_MODEL: "rubbish" };
  expect((await box.json(["models"], { env })).models.slice(-2)).toMatchObject([
    { id: "nonsense", installed: false },
    { id: "rubbish" },
  ]);
  expect(await box.run(["models", "use", "fast"], { env })).toMatchObject({
    stdout: "Using fast.\n",
    stderr: expect.stringContaining("unset BRAIN_EMBEDDER"),
  });
});

test("a large download asks on a terminal, and not with --yes", async () => {
  using mirror = refusingMirror();
  await using box = sandbox({}, mirror.env);
  await using screen = inTerminal(box, ["models", "pull", "chat"]);
  await screen.waitFor("2498 MB");
  screen.type("n");
  expect([await screen.exited(), mirror.seen]).toEqual([1, []]);
  await box.run(["models", "pull", "chat", "--yes"]);
  expect(mirror.seen).toHaveLength(1);
});

test("a local chat model writes the answer", async () => {
  await using box = sandbox(NOTES, { BRAIN_ANSWER_MAX_TOKENS: "16" });
  const model = await chatModelFile();
  await box.run(["add", box.notes, "--no-embed"]);
  expect((await box.json(["models", "use", model])).settings).toEqual({ "local.model": model });
  const result = await box.json(["ask", "When is the return due?"]);
  expect(result).toMatchObject({ provider: "local", model, answer: expect.stringMatching(/\w/) });
  expect(result.usage.outputTokens).toBeGreaterThan(0);
});

test("the size of a model that is not installed is that of its whole download", async () => {
  await using box = sandbox();
  const { models } = await box.json(["models"], { env: { BRAIN_MODELS_DIR: join(box.dir, "none") } });
  expect(Math.round(models.find(({ id }) => id.startsWith("granite")).bytes / 1e6)).toBe(220);
});
