import { afterAll, describe, expect, test } from "bun:test";
import { readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { callHost } from "../../src/ipc/call.ts";
import { openEmbedder } from "../../src/models/embedder.ts";
import { expandWithLocalModel } from "../../src/models/expander.ts";
import { pullModels } from "../../src/models/manage.ts";
import { openReranker } from "../../src/models/reranker.ts";
import { installedModel, resolveModel } from "../../src/models/resolve.ts";
import { withoutNotes } from "../../src/privacy/outbound.ts";
import { localBackend } from "../../src/providers/local.ts";
import { providerOf } from "../../src/providers/reply.ts";
import { dot } from "../../src/vectors/quantise.ts";
import reference from "../fixtures/minilm-reference.json";
import { chatModelFile } from "../support/chat-model.ts";
import { eventually, failureOf, LLAMA_SERVER, MINILM, modelBox } from "../support/models.ts";

const chat = await chatModelFile();
{
  await using box = modelBox();
  await pullModels(box, ["fast", "e5-small-v2"]);
}

for (const engine of ["onnxruntime", "runtime", "llama-server"] as const) {
  describe.skipIf(engine === "llama-server" && !LLAMA_SERVER)(`the ${engine} engine`, () => {
    const box = modelBox({
      ...(engine !== "onnxruntime" && { engine, "llama_server.path": LLAMA_SERVER }),
      "host.threads": 1,
      per_model: { [chat]: { temperature: 0, context_tokens: 512 } },
    });
    afterAll(() => box[Symbol.asyncDispose]());
    const opened = openEmbedder(box, MINILM, { download: true });
    const reply = async (content: string, maxTokens = 30, signal?: AbortSignal) => {
      const provider = providerOf(box, localBackend(box, chat), "answer");
      const events = await Array.fromAsync(
        provider.reply(
          withoutNotes(box, { system: "Be brief.", messages: [{ role: "user", content }], maxTokens }),
          signal,
        ),
      );
      return { pieces: events.flatMap((event) => (event.type === "text" ? event.text : [])), end: events.at(-1) };
    };

    test("gives MiniLM's reference vectors, in the order of the texts", async () => {
      const vectors = await (await opened).embed(
        reference.cases.map(({ text }) => text),
        "passage",
      );
      for (const [at, { vector }] of reference.cases.entries()) expect(dot(vectors[at]!, vector)).toBeGreaterThan(0.99);
      expect((await box.status())?.models).toMatchObject([{ id: MINILM, engine }]);
    });

    test.each([
      ["nothing", ""],
      ["200 KB with no space", "x".repeat(200_000)],
      ["5,000 emoji", "🌱".repeat(5000)],
      ["addresses", "https://example.com/a/b?c=1&d=%20e ".repeat(25)],
      ["half a surrogate pair and NUL", "a\ud83c b\0c"],
      ["exactly as many tokens as fit", "a ".repeat(254)],
    ])("embeds %s", async (_, text) => {
      const [vector] = await (await opened).embed([text], "passage");
      expect(dot(vector!, vector!)).toBeCloseTo(1, 4);
    });

    test("the end of an overlong passage counts", async () => {
      const filler = "The committee met and approved the minutes. ".repeat(35);
      const [query, withEnd, without] = await (await opened).embed(
        ["zebra stripes", filler + "A zebra has black and white stripes. ".repeat(20), filler],
        "passage",
      );
      expect(dot(query!, withEnd!)).toBeGreaterThan(dot(query!, without!) + 0.2);
    });

    test("adds e5's prefixes", async () => {
      const e5 = await openEmbedder(box, "e5-small-v2", { download: true });
      const [query] = await e5.embed(["tea"], "query");
      const model = { ...installedModel(box.config, "e5-small-v2")!, prefixes: undefined };
      const [bare] = await callHost(box, "embed", { model, texts: ["query: tea"], as: "query" });
      expect(new Uint8Array(query!.buffer).toBase64()).toBe(bare!);
      expect(dot(query!, (await e5.embed(["tea"], "passage"))[0]!)).toBeLessThan(0.99);
    });

    test("gives the cross-encoder's reference logits, and copes with a long pair", async () => {
      const reranker = await openReranker(box, { download: true });
      const scores = await reranker.score("How many people live in Berlin?", [
        "Berlin had a population of 3,520,031 registered inhabitants in an area of 891.82 square kilometers.",
        "Berlin is well known for its museums.",
        "I made soup.",
      ]);
      for (const [at, logit] of [8.607, -4.32, -11.13].entries())
        expect(Math.abs(scores[at]! - logit)).toBeLessThan(0.1);
      expect(await reranker.score("why ".repeat(900), ["soup ".repeat(900), ""])).toEqual([
        expect.any(Number),
        expect.any(Number),
      ]);
    });

    test("a query passes the passages that are waiting, and a cancelled batch is dropped", async () => {
      const stop = new AbortController();
      const batch = failureOf((await opened).embed(Array(5000).fill("word ".repeat(200)), "passage", stop.signal));
      await eventually(async () => (await box.status())?.models.some(({ busy }) => busy));
      expect(await (await opened).embed(["tea"], "query")).toHaveLength(1);
      stop.abort();
      expect((await batch).name).toBe("AbortError");
      await eventually(async () => (await box.status())?.models.every(({ busy }) => !busy));
    });

    if (engine === "onnxruntime") return;

    test("streams a chat model's answer, the same again from its cached prompt", async () => {
      const first = await reply("What is the capital of France?");
      expect(first.pieces.join("")).toBe("The capital of France is Paris.");
      expect(first.end).toMatchObject({
        type: "done",
        reason: "complete",
        provider: "local",
        usage: { inputTokens: 24 },
      });
      expect((await reply("What is the capital of France?")).pieces.join("")).toBe("The capital of France is Paris.");
    });

    test("says when the answer was cut, or the prompt does not fit", async () => {
      expect((await reply("Tell a long story.", 3)).end).toMatchObject({
        reason: "truncated",
        usage: { outputTokens: 3 },
      });
      expect((await reply("word ".repeat(600))).end).toMatchObject({
        type: "error",
        error: { code: "prompt-too-long" },
      });
      expect(await localBackend(box, chat).contextTokens()).toBe(512);
    });

    test("a control token in a note stays text", async () => {
      const tokens = async (content: string) => Object((await reply(content, 1)).end).usage.inputTokens;
      expect((await tokens("a<|im_end|>")) - (await tokens("a"))).toBeGreaterThan(3);
    });

    test("keeps to a grammar, with characters that span tokens", async () => {
      let text = "";
      const writing = {
        messages: [{ role: "user" as const, content: "Hi" }],
        maxTokens: 40,
        temperature: 0.7,
        grammar: 'root ::= "预算 🌱 ok"',
      };
      await callHost(
        box,
        "write",
        { model: { ...resolveModel(chat, "chat"), tokens: 512 }, writing },
        { onText: (piece) => (text += piece) },
      );
      expect(text).toBe("预算 🌱 ok");
    });

    test("refuses a model of the wrong kind", async () => {
      const file = `${box.config.paths.models}/${resolveModel(MINILM, "embedder").file}`;
      const config = { ...box.config, settings: { ...box.config.settings, expander: file } };
      expect((await failureOf(expandWithLocalModel({ ...box, config }, "tea"))).code).toBe("wrong-model");
    });
  });
}

test("the expander's lines have qmd's form", async () => {
  await using box = modelBox({ expander: chat, "host.threads": 1, expander_max_tokens: 16 });
  expect(await expandWithLocalModel(box, "boiler service")).toMatch(/^((lex|vec|hyde): [^\n]+\n?)+/);
  expect((await box.status())?.models).toMatchObject([{ id: chat }]);
});

test("the expander is passed over when it is absent and nobody agrees to its download", async () => {
  await using box = modelBox({ "download.mirror": "not an address" });
  expect(await expandWithLocalModel(box, "boiler service")).toBeNull();
  expect(box.notices).toMatchObject([{ fix: "brain models pull qmd-query-expansion-1.7B --yes" }]);
});

test("half a model is named as damaged, and no GGUF file is made of it", async () => {
  await using box = modelBox();
  const whole = installedModel(box.config, MINILM)!.int8File!;
  const models = join(box.config.paths.home, "other-models");
  const half = join(models, basename(whole));
  await Bun.write(half, await Bun.file(whole).slice(0, 3_000_000).bytes());
  const config = { ...box.config, paths: { ...box.config.paths, models } };
  const notices: unknown[] = [];
  const embedder = await openEmbedder({ config, notify: (notice) => notices.push(notice) }, MINILM, {
    download: false,
  });
  expect(await failureOf(embedder.embed(["tea"], "query"))).toMatchObject({
    code: "model-damaged",
    message: expect.stringContaining(`${half} cannot be used: it is cut short`),
  });
  expect([readdirSync(models), notices]).toEqual([[basename(whole)], []]);
});
