import { describe, expect, test } from "bun:test";
import { chosenEmbedder, openEmbedder } from "../../src/models/embedder.ts";
import { openReranker } from "../../src/models/reranker.ts";
import { chooseProvider } from "../../src/providers/choose.ts";
import { MARK, QUESTION, SAFE } from "../privacy/support.ts";
import { eventually, ggufTwin, LLAMA_SERVER, MINILM } from "../support/models.ts";
import { freePort } from "../support/postgres.ts";
import { mockProvider } from "../support/provider-mocks.ts";
import { sandbox } from "../support/sandbox.ts";
import { eachStore } from "../support/stores.ts";
import { caller } from "./caller.ts";

const stores = eachStore();
const ollama = (model: object) => ({ "/api/tags": { models: [{ name: "other:latest" }, model] } });
const lmStudio = { "/api/v0/models": { data: [{ id: "qwen", compatibility_type: "gguf" }] } };
const LIST = { data: [{ id: "qwen" }], models: [{ id: "qwen" }] };

/** Whether the provider, the embedder and the reranker of this name count as remote, and what the user is told. */
async function judged(url: string, model: string, table = "") {
  const roles = ["model", "embedder", "reranker"].map((role) => `${role} = "box:${model}"\n`).join("");
  using user = caller({}, `${roles}[providers.box]\nbase_url = "${url}/v1"\n${table}`);
  const models = [
    await chooseProvider(user),
    await openEmbedder(user, chosenEmbedder(user.config).id),
    await openReranker(user),
  ];
  return { remote: models.map((each) => each!.remote), said: user.said("info") };
}

test.each<[string, object, string, string, "local" | "remote" | "unknown"]>([
  ["Ollama", ollama({ name: "Qwen:latest" }), "qwen", "", "local"],
  ["Ollama's copy under a vendor's name", ollama({ name: "gpt-4o:latest" }), "gpt-4o", "", "local"],
  ["Ollama's cloud model", ollama({ name: "qwen:480b-cloud" }), "qwen:480b-cloud", "remote = false", "remote"],
  [
    "a renamed cloud model",
    ollama({ name: "qwen:latest", remote_host: "https://ollama.invalid" }),
    "qwen",
    "",
    "remote",
  ],
  ["a model that Ollama does not list", ollama({ name: "qwen:8b" }), "qwen", "", "unknown"],
  ["LM Studio", lmStudio, "qwen", "", "local"],
  ["a model that LM Studio does not list", lmStudio, "azure/prod", "", "unknown"],
  ["a gateway", {}, "deepseek-chat", "", "unknown"],
  ["a gateway under Ollama's name", {}, "qwen", 'preset = "ollama"', "unknown"],
  ["one that answers every path", { "/api/tags": LIST, "/props": LIST, "/api/v0/models": LIST }, "qwen", "", "unknown"],
  ["nonsense", { "/api/tags": { models: [null, 1] }, "/props": null, "/api/v0/models": "?" }, "qwen", "", "unknown"],
  ["a server that the user trusts", {}, "qwen", "remote = false", "local"],
  ["a server that the user distrusts", lmStudio, "qwen", "remote = true", "remote"],
])("on loopback: %s", async (_name, routes, model, table, verdict) => {
  using mock = mockProvider();
  Object.assign(mock.routes, routes);
  expect(await judged(mock.url, model, table)).toEqual({
    remote: Array(3).fill(verdict !== "local"),
    said: verdict === "unknown" ? [expect.stringContaining("brain config set providers.box.remote false")] : [],
  });
  expect(mock.requests).toEqual([]);
});

test("a server that redirects shows nothing, and where it points is not asked", async () => {
  using real = mockProvider();
  using gateway = Bun.serve({
    hostname: "127.0.0.1",
    port: 0,
    fetch: ({ url }) => Response.redirect(real.url + new URL(url).pathname),
  });
  expect((await judged(gateway.url.origin, "mock-model")).remote).toEqual([true, true, true]);
  expect(real.lookups).toEqual([]);
});

test("a remote fallback makes a local provider remote", async () => {
  using mock = mockProvider();
  using user = caller({ ...mock.env.local, ...mock.env.anthropic }, 'provider = "openai"\nfallback = "anthropic"');
  expect((await chooseProvider(user))!.remote).toBe(true);
});

// Only a server on loopback is asked, so none of these addresses is contacted.
test.each<[Record<string, string>, string, boolean]>([
  [{ OPENAI_BASE_URL: "http://127.0.0.1.invalid/v1" }, "", true],
  [{ OPENAI_API_KEY: "k" }, "providers.openai.remote = false", true],
  [{ OPENAI_BASE_URL: "https://vendor.invalid/v1" }, "providers.openai.remote = false", true],
  [{}, 'openai.base_url = "http://box.invalid/v1"\nproviders.openai.remote = false', false],
  [{ OLLAMA_HOST: "box.invalid" }, 'model = "ollama:m"', true],
  [{ OLLAMA_HOST: "box.invalid" }, 'model = "ollama:m"\nproviders.ollama.remote = false', false],
])("elsewhere, %j with %j is remote: %p", async (env, toml, remote) => {
  using user = caller(env, toml);
  expect((await chooseProvider(user))!.remote).toBe(remote);
});

test.skipIf(!LLAMA_SERVER)("the real llama-server shows itself, to one who has its key", async () => {
  const port = await freePort();
  const args = ["-m", await ggufTwin(MINILM), "--embedding", "--host", "127.0.0.1", "--port", `${port}`, "--offline"];
  await using _server = Bun.spawn([LLAMA_SERVER, ...args, "--api-key", "k"], { stdout: "ignore", stderr: "ignore" });
  const url = `http://127.0.0.1:${port}`;
  await eventually(async () => (await fetch(`${url}/health`, { proxy: false }).catch(() => null))?.ok);
  expect(await judged(url, "gpt-4o", 'api_key = "k"')).toEqual({ remote: [false, false, false], said: [] });
  expect((await judged(url, "gpt-4o")).remote).toEqual([true, true, true]);
});

describe.each(stores)("on $name", ({ env }) => {
  test.each(["deepseek-chat", "openrouter/auto", "azure/prod"])(
    "a gateway with %s is remote, and logged",
    async (model) => {
      using mock = mockProvider();
      const files = { "safe.md": MARK + SAFE, "open.md": "The keeper of the safe is changed each May." };
      await using box = sandbox(files, {
        ...(await env()),
        ...mock.env.local,
        OPENAI_MODEL: model,
        BRAIN_OFFLINE: "1",
      });
      await box.run(["add", "notes", "--no-embed"]);
      const { stderr } = await box.run(["ask", QUESTION]);
      expect(mock.requests.map(({ text }) => [text.includes("each May"), text.includes("zq4711")])).toEqual([
        [true, false],
      ]);
      expect((await box.run(["status", "--sent"])).stdout).toMatch(new RegExp(`${model}.*open\\.md`, "s"));
      const advice = [...stderr.matchAll(/brain (config set .*remote false)/g)];
      expect(advice).toHaveLength(1);
      await box.run(advice[0]![1]!.split(" "));
      await box.run(["ask", QUESTION]);
      expect(mock.requests.at(-1)!.text).toContain("zq4711");
    },
  );
});
