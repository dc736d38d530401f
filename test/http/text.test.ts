import { afterAll, expect, test } from "bun:test";
import OpenAI from "openai";
import { mockProvider } from "../support/provider-mocks.ts";
import { makeToken, serve, teamBox } from "../support/server.ts";

const mock = mockProvider();
const box = await teamBox();
await Bun.write(`${box.home}/config.toml`, '[per_model."mock-model"]\ninput_price = 1000\noutput_price = 0\n');
const token = await makeToken(box, "reader");
const server = await serve(box, { ...mock.env.local, BRAIN_OFFLINE: "0" });
const client = server.as(token);

afterAll(async () => {
  await server.stop();
  mock[Symbol.dispose]();
  await box[Symbol.asyncDispose]();
});

function form(name: string, content: string, options?: object) {
  const data = new FormData();
  data.set("file", new File([content], name));
  if (options) data.set("options", JSON.stringify(options));
  return data;
}

test("OpenAI's client gets embeddings, and never those of another model than it named", async () => {
  const openai = new OpenAI({ baseURL: `${server.url}/v1`, apiKey: token, maxRetries: 0 });
  const input = ["a cat sleeps", "the kitten naps", "quarterly tax return"];
  const { data, model } = await openai.embeddings.create({ model: "brain", input });
  const cosine = (at: number) => data[0]!.embedding.reduce((sum, x, i) => sum + x * data[at]!.embedding[i]!, 0);
  expect([cosine(0).toFixed(2), cosine(1) > cosine(2) + 0.2]).toEqual(["1.00", true]);
  const floats = await client.json("POST", "/v1/embeddings", { model, input: input[0] });
  expect(floats.data[0].embedding[0]).toBeCloseTo(data[0]!.embedding[0]!, 2);
  const bad = [{ model: "text-embedding-3-small" }, { dimensions: 7 }, { input: [1, 2] }, { input: "" }];
  const statuses = [];
  for (const more of bad) statuses.push(await client.status("POST", "/v1/embeddings", { input: "tea", ...more }));
  expect(statuses).toEqual([404, 400, 400, 400]);
});

test("a file is parsed and cut for a read-only token, and nothing is stored", async () => {
  const html = "<title>Tea</title><h1>Green</h1><p>Let the water cool.</p>";
  const parsed = await client.json("POST", "/v1/parse", form("tea.html", html));
  expect(parsed).toMatchObject({ title: "Tea", text: expect.stringContaining("Let the water cool."), pages: null });
  const levels = [{ delimiters: ["Q:"], keepWith: "next" }];
  const text = "Q: how long should the green tea be left to steep? ".repeat(3);
  for (const body of [{ text, size: 16, levels }, form("q.txt", text, { size: 16, levels })]) {
    const { passages } = await client.json("POST", "/v1/chunk", body);
    expect(passages.map((each: { text: string }) => each.text.slice(0, 6))).toEqual(["Q: how", "Q: how", "Q: how"]);
  }
  const damaged = await client.send("POST", "/v1/parse", form("cut.pdf", "%PDF-1.7"));
  expect([damaged.status, await damaged.text()]).toEqual([422, expect.stringContaining("cut.pdf")]);
  expect(await client.status("POST", "/v1/chunk", { text, size: 16, overlap: 15 })).toBe(400);
  expect([await client.found("steep water"), (await client.json("GET", "/v1/jobs")).jobs]).toEqual([[], []]);
});

test("an answer tells the time of each stage, and its cost is counted", async () => {
  mock.reply("An access token lasts 15 minutes [work/auth.md].");
  const { timings, usage } = await client.ask("how long does an access token last?");
  expect(Object.keys(timings)).toEqual(["searching", "writing", "checking"]);
  const metrics = await (await client.send("GET", "/metrics")).text();
  expect(Number(/^brain_cost_dollars_total\{.*\} (.*)$/m.exec(metrics)?.[1])).toBeCloseTo(usage.inputTokens / 1000, 6);
});
