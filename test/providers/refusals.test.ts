/** Each question is a process of its own, so whatever the second one knows has been stored. */
import { expect, test } from "bun:test";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { indexed } from "../support/few-notes.ts";
import { type MockRequest, mockProvider, type Reply } from "../support/provider-mocks.ts";
import { writeFiles } from "../support/sandbox.ts";
import { caller } from "./caller.ts";

const ANSWER = "Use less salt [notes/bread.md].";
const NO_REASONING = `Function tools with reasoning_effort are not supported for m in /v1/chat/completions. To use function tools, use /v1/responses or set reasoning_effort to 'none'.`;

async function asking(service: (request: MockRequest) => Reply, settings = "") {
  const mock = mockProvider(service);
  const box = await indexed();
  const toml = `provider = "gateway"\n[providers.gateway]\nbase_url = "${mock.url}/v1"\napi_key = "k"\nmodel = "m"\n`;
  writeFiles(box.home, { "config.toml": `${toml}[per_model.m]\ncontext_tokens = 100000\n${settings}` });
  return {
    file: join(box.home, "cache/refusals.json"),
    async ask() {
      const before = mock.requests.length;
      const { stdout, stderr } = await box.run(["ask", "how much salt for sourdough?"]);
      expect(stdout).toContain("Use less salt");
      return { stderr, bodies: mock.requests.slice(before).map(({ body }) => body) };
    },
    async [Symbol.asyncDispose]() {
      mock[Symbol.dispose]();
      await box[Symbol.asyncDispose]();
    },
  };
}

test.each([undefined, "high"])(
  "a model that takes tools only without reasoning keeps them (effort %p)",
  async (effort) => {
    await using user = await asking(({ body, results }) => {
      if (body.tools && body.reasoning_effort !== "none") return { status: 400, message: NO_REASONING };
      return results.length === 0 ? { calls: [["search", { query: "mailer" }]] } : ANSWER;
    }, effort && `reasoning_effort = "${effort}"`);
    const [first, second] = [await user.ask(), await user.ask()];
    expect([first, second].map(({ bodies }) => bodies.map((body) => body.reasoning_effort))).toEqual([
      [effort, "none", "none"],
      ["none", "none"],
    ]);
    expect([first, second].map(({ stderr }) => stderr.includes("only without reasoning"))).toEqual([true, false]);
  },
);

test.each([
  { field: "tools", message: "registry/m does not support tools", later: 1 },
  { field: "tools", message: "Failed to call a function. Please adjust your prompt.", later: 2 },
  { field: "temperature", message: "Unsupported value: 'temperature'", later: 1 },
  { field: "stream_options", message: "Extra inputs are not permitted: stream_options", later: 1 },
  { field: "max_tokens", message: "Unsupported parameter: 'max_tokens'.", later: 1 },
])("after “$message” the next question takes $later request(s)", async ({ field, message, later }) => {
  await using user = await asking(
    ({ body }) => (field in body ? { status: 400, message } : ANSWER),
    "temperature = 0.2",
  );
  const first = await user.ask();
  expect([first.bodies.length, (await user.ask()).bodies.length]).toEqual([2, later]);
  expect(first.stderr.includes("asked without tools")).toBe(field === "tools");
});

test("an old refusal and a damaged file cost one request, and no more", async () => {
  await using user = await asking(({ body }) => (body.tools ? { status: 400, message: "tools: unsupported" } : ANSWER));
  await user.ask();
  const aged = readFileSync(user.file, "utf8").replace(/"at":\d+/, `"at":${Date.now() - 90_000_000}`);
  for (const stored of [aged, "[null, 7, {"]) {
    writeFileSync(user.file, stored);
    expect([(await user.ask()).bodies.length, (await user.ask()).bodies.length]).toEqual([2, 1]);
  }
});

test("a refused value is kept apart from another value and another model, and a change that did not help is not kept", async () => {
  const refusal = { status: 400, message: "Invalid reasoning_effort" };
  using mock = mockProvider(refusal, { status: 401 }, ({ body }) =>
    body.reasoning_effort === "high" ? refusal : "So.",
  );
  using user = caller(
    mock.env.ollama,
    '[per_model.a]\nreasoning_effort = "high"\n[per_model.b]\nreasoning_effort = "high"',
  );
  for (const model of ["a", "a", "a", "b"]) await user.reply({ model: `ollama:${model}` });
  user.config.settings.per_model.a.reasoning_effort = "low";
  await user.reply({ model: "ollama:a" });
  expect(mock.requests.map(({ model, body }) => `${model} ${body.reasoning_effort ?? "-"}`).join()).toBe(
    "a high,a -,a high,a -,a -,b high,b -,a low",
  );
});
