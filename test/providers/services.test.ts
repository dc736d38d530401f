/** How services differ from the protocol that they claim. Each mock follows that service's source or its users' reports. */
import { expect, test } from "bun:test";
import { chooseProvider } from "../../src/providers/choose.ts";
import type { Prompt } from "../../src/providers/provider.ts";
import { wayToProvider } from "../../src/providers/target.ts";
import { type MockRequest, mockProvider } from "../support/provider-mocks.ts";
import { caller, PROMPT } from "./caller.ts";

const preset = (name: string, url: string) =>
  `provider = "${name}"\n[providers.${name}]\nbase_url = "${url}/v1"\nmodel = "m"\n`;

function chunks(deltas: object[], finish_reason = "stop") {
  const choices = [...deltas.map((delta) => ({ delta })), { delta: {}, finish_reason }];
  const body = choices.map((choice) => `data: ${JSON.stringify({ choices: [choice] })}\n\n`).join("");
  return new Response(`${body}data: [DONE]\n\n`, { headers: { "content-type": "text/event-stream" } });
}

test("Ollama is told not to think and to keep to its sources, unless the settings say otherwise", async () => {
  using mock = mockProvider();
  using user = caller(mock.env.ollama, '[per_model.deep]\nreasoning_effort = "high"\ntemperature = 0.9');
  for (const model of ["ollama:qwen3", "ollama:deep"]) await user.reply({ model });
  expect(mock.requests.map(({ body }) => [body.reasoning_effort, body.temperature])).toEqual([
    ["none", 0.3],
    ["high", 0.9],
  ]);
});

test("Ollama is known behind OPENAI_BASE_URL, and one that refuses the field is asked without it", async () => {
  using mock = mockProvider({ status: 400, message: 'invalid think value: "none"' }, "Yes.");
  mock.routes["/api/ps"] = { models: [] };
  using user = caller(mock.env.local);
  const provider = (await chooseProvider(user))!;
  await provider.contextTokens();
  expect((await Array.fromAsync(provider.reply(PROMPT)))[0]).toEqual({ type: "text", text: "Yes." });
  expect(mock.requests.map(({ body }) => body.reasoning_effort)).toEqual(["none", undefined]);
});

test.each([
  { maxTokens: 870, first: [], named: /context of m.*OLLAMA_CONTEXT_LENGTH/ },
  { maxTokens: 16_384, first: [], named: /raise answer\.max_tokens/ },
  { maxTokens: 16_384, first: [{ status: 400, message: "max_tokens must be at most 4096" }], named: /4096.*no more/ },
])("a reply that is cut off names the limit that binds: $named", async ({ maxTokens, first, named }) => {
  using mock = mockProvider(...first, { text: "Half", stop: "length" });
  using user = caller(mock.env.ollama);
  const { limit } = (await user.reply({ model: "ollama:m", prompt: { ...PROMPT, maxTokens } })).done!;
  expect(`${limit?.message} ${limit?.fix}`).toMatch(named);
});

test("Mistral's text parts are joined, and a part of an unknown kind is reported", async () => {
  const thinking = { type: "thinking", thinking: [{ type: "text", text: "Hm." }] };
  const parts = [{ content: [thinking, { type: "text", text: "No" }] }, { content: " passwords are kept." }];
  using mock = mockProvider(chunks(parts), chunks([{ content: [{ type: "hologram" }] }, ...parts]));
  using user = caller({}, preset("mistral", mock.url));
  expect(await user.reply()).toMatchObject({ text: "No passwords are kept.", done: { reason: "complete" } });
  const { text, error } = await user.reply();
  expect([text, error?.message]).toEqual(["No passwords are kept.", expect.stringContaining("hologram")]);
});

test("Groq is asked again within the limit that it states, which then counts as the model's context", async () => {
  const groq = ({ body, text }: MockRequest) => {
    const requested = body.max_tokens + text.length;
    const message = `Request too large for model \`m\` on tokens per minute (TPM): Limit 6000, Requested ${requested}`;
    return requested > 6000 ? { status: 413, message } : "Fits.";
  };
  using mock = mockProvider(groq);
  using user = caller({}, preset("groq", mock.url));
  expect((await user.reply({ prompt: { ...PROMPT, maxTokens: 16_384 } })).text).toBe("Fits.");
  expect([mock.requests.length, await (await chooseProvider(user))!.contextTokens()]).toEqual([2, 6000]);
  const { error } = await user.reply({ prompt: { ...PROMPT, system: "x".repeat(7000) } });
  expect([error?.code, error?.message]).toEqual(["prompt-too-long", expect.stringContaining("6000 tokens a minute")]);
});

const QUOTA = "You exceeded your current quota, please check your plan and billing details.";

test.each([
  { body: [{ error: { code: 429, message: `${QUOTA} ${"See the docs. ".repeat(40)}Please retry in 0.2s.` } }] },
  { body: { error: { code: 429, message: QUOTA, details: [{ retryDelay: "0.2s" }] } } },
  { body: { error: { message: "Rate limit reached. Please try again in 200ms." } } },
])("a limit for a minute, as Gemini and Groq word it, is waited out as told (%#)", async ({ body }) => {
  using mock = mockProvider(Response.json(body, { status: 429 }), "Done.");
  using user = caller({}, preset("gemini", mock.url));
  expect((await user.reply()).text).toBe("Done.");
  expect(user.said("warning")).toEqual([expect.stringMatching(/^Waiting 0\.2 s.*rate limit/)]);
});

test("Gemini's calls, whole and without index or id, stay apart and get their signatures back", async () => {
  const extra_content = { google: { thought_signature: "sig" } };
  const call = (query: string) => ({ id: "", function: { name: "search", arguments: JSON.stringify({ query }) } });
  using mock = mockProvider(chunks([{ tool_calls: [{ ...call("a"), extra_content }, call("b")] }]), "Done.");
  using user = caller({}, preset("gemini", mock.url));
  const specs = [{ name: "search", description: "Searches.", schema: { type: "object" } }];
  const tools: Prompt["tools"] = { specs, rounds: [], calls: "likely", preamble: { characters: 9 }, plain: PROMPT };
  const { request } = (await user.reply({ prompt: { ...PROMPT, tools } })).done!;
  expect(request!.calls.map((each) => each.arguments)).toEqual(['{"query":"a"}', '{"query":"b"}']);
  tools.rounds.push({ request: request!, text: "", results: ["A", "B"].map((text) => ({ text, isError: false })) });
  expect((await user.reply({ prompt: { ...PROMPT, tools } })).text).toBe("Done.");
  const [first, second] = mock.requests[1]!.body.messages[2].tool_calls;
  expect([first.extra_content, second.extra_content, first.id === second.id]).toEqual([
    extra_content,
    undefined,
    false,
  ]);
});

test.each(["GEMINI", "GROQ", "MISTRAL", "OPENROUTER"])(
  "with only %s_API_KEY, the hint offers that provider",
  (name) => {
    using user = caller({ [`${name}_API_KEY`]: "key" });
    expect(wayToProvider(user.config)).toContain(`-m ${name.toLowerCase()}:MODEL`);
  },
);
