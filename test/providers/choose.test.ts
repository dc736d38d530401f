import { expect, test } from "bun:test";
import { appendFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { findEndpoint } from "../../src/endpoints/endpoint.ts";
import { chooseProvider, detectProviders, listModels } from "../../src/providers/choose.ts";
import type { Task } from "../../src/providers/provider.ts";
import { sumUsage } from "../../src/providers/usage.ts";
import { mockProvider } from "../support/provider-mocks.ts";
import { caller, PROMPT } from "./caller.ts";

// Choosing contacts only a server on loopback, so Ollama is put elsewhere.
const KEYS = { ANTHROPIC_API_KEY: "a", OPENAI_API_KEY: "o" };
type Case = { env?: Record<string, string>; toml?: string; model?: string; task?: Task };

async function chosen({ env = {}, toml, model, task }: Case) {
  using user = caller({ OLLAMA_HOST: "box.invalid", ...env }, toml);
  return await chooseProvider(user, { model, task });
}

test.each<[Case, string | null]>([
  [{}, null],
  [{ model: "opus" }, null],
  [{ env: KEYS }, "anthropic claude-sonnet-5-6"],
  [{ env: KEYS, model: "opus" }, "anthropic claude-opus-5-6"],
  [{ env: KEYS, model: "extractive" }, null],
  [{ env: KEYS, model: "openai:o3" }, "openai o3"],
  [{ env: { ...KEYS, BRAIN_PROVIDER: "OpenAI" } }, "openai gpt-4o"],
  [{ env: { OPENAI_API_KEY: "o", OPENAI_MODEL: "mine" }, model: "opus" }, "openai mine"],
  [{ env: { OPENAI_API_BASE: "http://box.invalid/v1" }, model: "llama3.1:8b" }, "openai llama3.1:8b"],
  [{ toml: 'provider = "ollama"', env: { MISTRAL_API_KEY: "k" }, model: "mistral:7b" }, "ollama mistral:7b"],
  [{ toml: 'provider = "ollama"\nmodel = "mistral"' }, "ollama mistral"],
  [{ env: { MISTRAL_API_KEY: "k" }, model: "mistral:mistral-small-latest" }, "mistral mistral-small-latest"],
  [{ model: "ollama:llama3.1:8b" }, "ollama llama3.1:8b"],
  [{ toml: 'model = "ollama:a"', model: "b" }, "ollama b"],
  [{ toml: 'model = "ollama:a"', env: { BRAIN_PROVIDER: "extractive" } }, null],
  [{ toml: 'provider = "ollama"\nmodel = "a"', env: KEYS, model: "openai" }, "openai gpt-4o"],
  [{ toml: 'provider = "ollama"\nmodel = "a"', model: "ollama" }, "ollama a"],
  [{ toml: 'tasks.deep = "haiku"', env: KEYS, model: "opus", task: "deep" }, "anthropic claude-haiku-5-5"],
  [{ toml: 'tasks.brief = "haiku"', env: KEYS, model: "opus", task: "brief" }, "anthropic claude-opus-5-6"],
  [{ toml: 'provider = "w"\n[providers.w]\npreset = "groq"\nmodel = "m"', env: { GROQ_API_KEY: "g" } }, "w m"],
])("%j picks %s", async (input, expected) => {
  const provider = await chosen(input);
  expect(provider && `${provider.name} ${provider.model}`).toBe(expected);
});

test.each<[Case, string]>([
  [{ env: { BRAIN_PROVIDER: "antropic" } }, "unknown-provider"],
  [{ env: { BRAIN_PROVIDER: "anthropic" } }, "no-key"],
  [{ env: KEYS, model: "openrouter:x/y" }, "no-key"],
  [{ env: { ANTHROPIC_API_KEY: "sk-\nsecret" } }, "bad-key"],
  [{ env: { OPENAI_BASE_URL: "box.invalid:80" } }, "bad-setting"],
  [{ env: { BRAIN_CLAUDE_BIN: "no-such-program" } }, "no-claude-cli"],
  [{ model: "ollama" }, "no-model"],
])("%j is refused with %s", async (input, code) => {
  await expect(chosen(input)).rejects.toMatchObject({ code, fix: expect.any(String) });
});

test.each([
  ["ollama", { OLLAMA_HOST: "0.0.0.0:9" }, "http://127.0.0.1:9/v1"],
  ["ollama", { OLLAMA_HOST: "box.invalid" }, "http://box.invalid:11434/v1"],
  ["openai", { OPENAI_BASE_URL: "https://box.invalid/v1/chat/completions" }, "https://box.invalid/v1"],
  ["anthropic", { ANTHROPIC_BASE_URL: "https://box.invalid/v1/" }, "https://box.invalid"],
])("the address of %s under %j", (name, env, address) => {
  using user = caller(env);
  expect(findEndpoint(user.config, name).baseUrl).toBe(address);
});

test("a key goes only to the provider that it belongs to", async () => {
  using mock = mockProvider();
  const entry = `base_url = "${mock.url}/v1"\nmodel = "m"`;
  const toml = `[providers.a]\n${entry}\n[providers.b]\n${entry}\napi_key_env = "B_KEY"`;
  using user = caller({ ...mock.env.openai, B_KEY: "key-of-b\n" }, toml);
  for (const model of ["a", "b", "openai"]) await user.reply({ model });
  const sent = mock.requests.map(({ headers }) => headers.authorization);
  expect(sent).toEqual(["Bearer none", "Bearer key-of-b", "Bearer test-openai-key"]);
});

test("a detected provider is named once, before anything is sent; a chosen one is not", async () => {
  using mock = mockProvider(() => user.said("info").join());
  using user = caller(mock.env.anthropic);
  await chooseProvider(user);
  expect((await user.reply({ model: "anthropic:haiku" })).text).toBe("");
  expect((await user.reply()).text).toMatch(/anthropic.*ANTHROPIC_API_KEY is set/);
  await user.reply();
  expect(user.said("info")).toHaveLength(1);
});

test("the fallback answers a failure, but never continues half an answer", async () => {
  using first = mockProvider({ status: 401 }, { text: "Half", fault: "cut" });
  using second = mockProvider("Second.");
  using user = caller({ ...first.env.anthropic, ...second.env.ollama }, 'fallback = "ollama:m"');
  expect(await user.reply()).toMatchObject({ text: "Second.", done: { provider: "ollama", model: "m" } });
  expect(user.said("warning")).toEqual([expect.stringMatching(/ollama:m instead.*rejected/)]);
  expect(await user.reply()).toMatchObject({ text: "Half", error: { code: "stream-cut" } });
  expect(second.requests).toHaveLength(1);
});

test("Anthropic is sent the portable fields, with what will repeat marked for its cache", async () => {
  using mock = mockProvider();
  using user = caller(mock.env.anthropic);
  const earlier = [...PROMPT.messages, { role: "assistant" as const, content: "So." }];
  await user.reply({ prompt: { ...PROMPT, messages: [...earlier, ...PROMPT.messages] } });
  const { body, headers } = mock.requests[0]!;
  expect(Object.keys(body).sort()).toEqual(["max_tokens", "messages", "model", "stream", "system"]);
  const marked = [body.system, ...body.messages].map((part) => JSON.stringify(part).includes("ephemeral"));
  expect([marked, headers.authorization]).toEqual([[true, false, true, false], "Bearer test-anthropic-key"]);
});

test("an alias whose model has retired moves on to the newest of its line", async () => {
  using mock = mockProvider({ status: 404 }, "So.");
  mock.models.push({ id: "old", line: "opus", lifecycle: "retired" }, { id: "new", line: "opus", lifecycle: "active" });
  using user = caller(mock.env.anthropic);
  expect((await user.reply({ model: "opus" })).done?.model).toBe("new");
  await user.reply({ model: "opus" });
  expect(mock.requests.slice(1).map(({ model }) => model)).toEqual(["new", "new"]);
});

test("fields that a server refuses are renamed, lowered or dropped, once each", async () => {
  const refusals = [
    "Unsupported parameter: 'max_tokens'. Use 'max_completion_tokens' instead.",
    "max_completion_tokens is too large. This model supports at most 400 completion tokens.",
    "Unsupported value: 'temperature'",
    "Extra inputs are not permitted: stream_options",
  ];
  using mock = mockProvider(...refusals.map((message) => ({ status: 400, message })), "So.");
  using user = caller(mock.env.openai, "per_model.gpt-4o.temperature = 0.2");
  expect((await user.reply()).text).toBe("So.");
  expect(mock.requests[0]!.body).toMatchObject({ max_tokens: 500, temperature: 0.2 });
  const { model: _model, messages: _messages, ...rest } = mock.requests[4]!.body;
  expect(rest).toEqual({ stream: true, max_completion_tokens: 400 });
  mock.reply({ status: 400, message: refusals[0] });
  expect([(await user.reply()).error?.code, mock.requests.length]).toEqual(["provider-rejected", 7]);
});

test.each([
  [Response.json({ error: { message: "model 'x' not found" } }), "unknown-model"],
  [new Response("<html>", { headers: { "content-type": "text/html" } }), "bad-address"],
])("a failure with status 200 is still one (%#)", async (response, code) => {
  using mock = mockProvider(response);
  using user = caller(mock.env.local);
  expect((await user.reply()).error?.code).toBe(code);
});

test.each<[string, object, string, number]>([
  ["Ollama before the model loads", { "/api/ps": { models: [] } }, "", 4096],
  ["Ollama", { "/api/ps": { models: [{ name: "mock-model:latest", context_length: 8192 }] } }, "", 8192],
  ["llama-server", { "/props": { default_generation_settings: { n_ctx: 2048 } } }, "", 2048],
  ["LM Studio", { "/api/v0/models": { data: [{ id: "mock-model", loaded_context_length: 6000 }] } }, "", 6000],
  ["a server that does not tell", { "/api/ps": "?" }, "", 32_768],
  ["the settings", { "/api/ps": { models: [] } }, 'per_model."openai:mock-model".context_tokens = 999', 999],
])("the context comes from %s", async (_name, routes, toml, tokens) => {
  using mock = mockProvider();
  Object.assign(mock.routes, routes);
  expect(await (await chosen({ env: mock.env.local, toml }))!.contextTokens()).toBe(tokens);
});

test.each(["anthropic", "openai"] as const)("every page of %s's models is listed", async (name) => {
  using mock = mockProvider();
  using user = caller(mock.env[name]);
  expect((await listModels(user.config, name)).map(({ id }) => id)).toEqual(["mock-model", "mock-large", "mock-small"]);
  mock.routes["/v1/models"] = { data: [{ id: "same" }], has_more: true, last_id: "same" };
  expect(await listModels(user.config, name)).toHaveLength(1);
});

test("detection offers a running Ollama, and contacts no remote provider", async () => {
  using remote = mockProvider();
  const ollama = mockProvider();
  ollama.models.unshift({ id: "nomic-embed-text" });
  using user = caller({ ...remote.env.anthropic, ...ollama.env.ollama });
  expect(await detectProviders(user.config)).toMatchObject([
    { name: "anthropic", automatic: true, remote: true, problem: null },
    { name: "ollama", automatic: false, remote: false, model: "mock-model", problem: null },
  ]);
  ollama[Symbol.dispose]();
  expect((await detectProviders(user.config))[1]!.problem?.fix).toBe("ollama serve");
  expect([...remote.lookups, ...remote.requests]).toEqual([]);
});

test("calls are logged without their text, and priced where a price is set", async () => {
  using mock = mockProvider({ usage: { input: 1000, output: 100, cacheRead: 10_000 } });
  using user = caller(mock.env.anthropic, "[per_model.sonnet]\ninput_price = 3\noutput_price = 15");
  const log = join(user.config.paths.home, "data/usage.jsonl");
  await user.reply();
  appendFileSync(log, '{"format":1,"cut off\n');
  await user.reply();
  await user.reply({ model: "opus" });
  const { models, ...total } = sumUsage(user.config);
  expect(total).toEqual({ calls: 3, inputTokens: 33_000, outputTokens: 300, cost: expect.closeTo(0.015, 6) });
  expect(models).toMatchObject([{ calls: 2 }, { model: "claude-opus-5-6", cost: null }]);
  expect(readFileSync(log, "utf8")).not.toContain("Why?");
});

test.each([
  ["opus", 1],
  ["extractive", 0],
  ["", 0],
])("with no provider, -m %j is warned of %i times", async (model, count) => {
  using user = caller({});
  expect(await chooseProvider(user, { model })).toBeNull();
  expect(user.said("warning")).toEqual(Array(count).fill(expect.stringMatching(/not used.*"opus"/)));
});

test.each(["", "ollama:m"])("a fallback is advised only where there is none: %j", async (fallback) => {
  using mock = mockProvider({ status: 503 });
  using second = mockProvider({ status: 503 });
  using user = caller(
    { ...mock.env.anthropic, ...second.env.ollama, BRAIN_FALLBACK: fallback },
    "[request]\nretries = 0",
  );
  const { error } = await user.reply();
  expect(error?.fix).toEqual(fallback ? "try again later" : expect.stringContaining("set fallback"));
  expect(user.notices.filter(({ type }) => type === "warning")).toMatchObject(fallback ? [{ fix: undefined }] : []);
});
