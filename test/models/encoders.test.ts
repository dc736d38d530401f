import { afterAll, expect, test } from "bun:test";
import { openChecker } from "../../src/models/checker.ts";
import { openEmbedder } from "../../src/models/embedder.ts";
import { pullModels } from "../../src/models/manage.ts";
import { openReader } from "../../src/models/reader.ts";
import { openInstalledReranker } from "../../src/models/reranker.ts";
import references from "../fixtures/model-references.json";
import { eventually, MINILM, modelBox } from "../support/models.ts";

const box = modelBox({ "download.ask_over_mb": 1000 });
afterAll(() => box[Symbol.asyncDispose]());
await pullModels(box, ["fast", "reader", "checker"]);

const MINUTES = references["all-MiniLM-L6-v2"][0]!.texts[0]!;
const FILLER = "The minutes of the last meeting were approved. ".repeat(90);

test("the reader marks the answer's words, also past an emoji and beyond its first window", async () => {
  const passages = [MINUTES, `🌱 预算 ${FILLER}The repair will cost £1,240.`, "I made soup.", " \n"];
  const spans = await openReader(box)!.read("How much will the repair cost?", passages);
  const answers = spans.map(
    ({ start, end, score, noAnswer }, at) => score > noAnswer && passages[at]!.slice(start, end),
  );
  expect(answers).toEqual(["£1,240", "£1,240", false, false]);
});

test("the checker tells support, denial and silence apart", async () => {
  const claims = ["The roof has cracked tiles.", "The survey found no damage.", "Tomasz has a red bicycle."];
  const judged = await openChecker(box)!.judge(claims.map((claim) => ({ source: MINUTES, claim })));
  expect(judged[0]!.entailment).toBeGreaterThan(0.8);
  expect(judged[1]!.contradiction).toBeGreaterThan(0.8);
  expect(judged[2]!.neutral).toBeGreaterThan(0.5);
  for (const each of judged) expect(each.entailment + each.neutral + each.contradiction).toBeCloseTo(1, 6);
});

test("the small reranker runs on onnxruntime whatever the profile", async () => {
  const config = { ...box.config, settings: { ...box.config.settings, profile: "multilingual" as const } };
  const [right, wrong] = await openInstalledReranker({ ...box, config }, "ms-marco-MiniLM-L6-v2")!.score(
    "How much is the repair?",
    [MINUTES, "I made soup."],
  );
  expect(right).toBeCloseTo(2.58, 0);
  expect(wrong).toBeCloseTo(-11.26, 0);
  expect((await box.status())?.models).toContainEqual(
    expect.objectContaining({ id: "ms-marco-MiniLM-L6-v2", engine: "onnxruntime" }),
  );
});

test("none of the three is there before it is installed", async () => {
  await using empty = modelBox({}, { BRAIN_MODELS_DIR: "" });
  expect([openReader(empty), openChecker(empty), openInstalledReranker(empty, "ms-marco-MiniLM-L6-v2")]).toEqual([
    null,
    null,
    null,
  ]);
});

test("a question to another model passes the passages that are waiting, and idle models are unloaded", async () => {
  await using own = modelBox({ "host.threads": 1, "host.unload_seconds": 1 });
  const stop = new AbortController();
  let ended = false;
  const batch = (await openEmbedder(own, MINILM))
    .embed(Array(5000).fill(MINUTES), "passage", stop.signal)
    .catch(() => {})
    .finally(() => (ended = true));
  await eventually(async () => (await own.status())?.models.some(({ busy }) => busy));
  expect(await openInstalledReranker(own, "ms-marco-MiniLM-L6-v2")!.score("roof", [MINUTES])).toHaveLength(1);
  expect(ended).toBe(false);
  stop.abort();
  await batch;
  await eventually(async () => (await own.status())?.models.length === 0);
  expect(await (await openEmbedder(own, MINILM)).embed(["tea"], "query")).toHaveLength(1);
});
