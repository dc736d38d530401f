import { expect, test } from "bun:test";
import { chosenEmbedder, openEmbedder } from "../../src/models/embedder.ts";
import { openReranker } from "../../src/models/reranker.ts";
import { loadConfig } from "../../src/settings/config.ts";
import type { Notice } from "../../src/types.ts";
import { dot, toUnit } from "../../src/vectors/quantise.ts";
import { type Answer, embeddingService, inOrder, vectorOf } from "../support/embedding-service.ts";
import { failureOf } from "../support/models.ts";

async function served(answers: Answer[], settings = {}) {
  const service = embeddingService(...answers);
  const providers = { lab: { base_url: service.base_url, api_key: "sk-lab" } };
  const config = loadConfig({
    home: "/nonexistent",
    env: {},
    settings: { providers, embedder: "lab:m", reranker: "lab:r", ...settings },
  });
  const notices: Notice[] = [];
  const context = { config, notify: (notice: Notice) => void notices.push(notice) };
  return {
    ...service,
    notices,
    context,
    embedder: await openEmbedder(context, chosenEmbedder(config).id),
    reranker: await openReranker(context),
  };
}

const refusal =
  (status: number, message: string): Answer =>
  () =>
    Response.json({ error: { message } }, { status, headers: { "retry-after": "0" } });
const each =
  (change: (item: object, at: number) => unknown): Answer =>
  (body) => ({ data: inOrder(body).data.map(change) });

test("texts go in batches, and vectors that come out of order are put in order", async () => {
  using box = await served([(body) => ({ data: inOrder(body).data.reverse() })], { "embedding.batch": 2 });
  const vectors = await box.embedder.embed(["a", "b", ""], "passage");
  for (const [at, text] of ["a", "b", " "].entries())
    expect(dot(vectors[at]!, toUnit(vectorOf(`m${text}`)))).toBeCloseTo(1, 5);
  expect(box.requests).toMatchObject([
    { path: "/v1/embeddings", input: ["a", "b"], encoding_format: "float", key: "Bearer sk-lab" },
    { input: [" "] },
  ]);
});

test.each<[string, Answer]>([
  ["null vectors", each((item) => ({ ...item, embedding: null }))],
  ["null items", each(() => null)],
  ["nulls in a vector", each((item) => ({ ...item, embedding: [1, null] }))],
  ["zero vectors", each((item) => ({ ...item, embedding: [0, 0] }))],
  ["unequal lengths", each((item, at) => ({ ...item, embedding: vectorOf("x", 4 + at) }))],
  ["one index twice", each((item) => ({ ...item, index: 0 }))],
  ["too few", (body) => ({ data: inOrder(body).data.slice(1) })],
  ["a web page", () => new Response("<html>")],
])("%s are refused", async (_, answer) => {
  using box = await served([answer]);
  expect((await failureOf(box.embedder.embed(["a", "b"], "passage"))).code).toBe("bad-vectors");
});

test("429 twice, then 200: it waits, says so and finishes", async () => {
  using box = await served([refusal(429, "slow down"), refusal(429, "slow down")]);
  expect(await box.embedder.embed(["a"], "query")).toHaveLength(1);
  expect(box.notices).toMatchObject(Array(2).fill({ type: "warning", message: expect.stringContaining("rate limit") }));
});

test.each([
  { code: "bad-key", answers: [refusal(401, "no")] },
  { code: "unknown-model", answers: [refusal(404, 'model "m" not found')] },
  { code: "rate-limited", answers: Array(3).fill(refusal(429, "no")) },
])("a failure is named: $code", async ({ code, answers }) => {
  using box = await served(answers);
  expect((await failureOf(box.embedder.embed(["a"], "query"))).code).toBe(code);
  expect(box.requests).toHaveLength(answers.length);
});

test("only the text that is too long for the server is shortened", async () => {
  const strict: Answer = (body) =>
    body.input.some((text) => text.length > 300) ? refusal(500, "input is too large to process")(body) : inOrder(body);
  using box = await served(Array(9).fill(strict));
  const [short, long] = await box.embedder.embed(["s".repeat(290), "l".repeat(1000)], "passage");
  expect(dot(short!, toUnit(vectorOf(`m${"s".repeat(290)}`)))).toBeCloseTo(1, 5);
  expect(dot(long!, toUnit(vectorOf(`m${"l".repeat(250)}`)))).toBeCloseTo(1, 5);
});

test.each([
  {
    settings: { embedder: "lab:nomic-embed-text:latest" },
    sent: { model: "nomic-embed-text:latest", input: ["search_query: a"] },
  },
  { settings: { embedder: "lab:voyage-3.5" }, sent: { input: ["a"], input_type: "query" } },
  { settings: { "embedding.query_prefix": "Q? &= " }, sent: { model: "m", input: ["Q? &= a"] } },
])("a query is sent as the model wants it: $sent", async ({ settings, sent }) => {
  using box = await served([], settings);
  await box.embedder.embed(["a"], "query");
  expect(box.requests).toMatchObject([sent]);
});

test.each([
  { kind: "logits", given: [0.2, 0.9, -9], field: "results", logits: [0.2, 0.9] },
  { kind: "probabilities", given: [0.5, 0.9, 0.001], field: "data", logits: [0, Math.log(9)] },
])("a reranker's $kind are scaled once", async ({ given, field, logits }) => {
  using box = await served([
    () => ({ [field]: given.map((relevance_score, index) => ({ index, relevance_score })).reverse() }),
  ]);
  expect(await box.reranker.score("q", ["a", "b"])).toEqual(logits.map((logit) => expect.closeTo(logit, 5)));
  expect(box.requests).toMatchObject([{ path: "/v1/rerank", model: "r", query: "q" }]);
});
