import { expect, test } from "bun:test";
import { type Brain, type CustomPrompt, chunkText, type DelimiterLevel, openBrain } from "../../src/index.ts";
import { finalResult } from "../../src/requests.ts";
import { sandbox } from "../support/sandbox.ts";

const NOTES = {
  "auth.md": "# Auth\n\nAn access token lasts 15 minutes.\n",
  "keys.md": "# Keys\n\nA signing key for an access token lasts a year.\n",
  "salary.md": "---\nprivate: true\n---\n# Salary\n\nThe yearly bonus is one quokka.\n",
};
const QUESTION = "how long does an access token last?";

/** Counts words into buckets, so that texts which share words are near. */
function bagOfWords(text: string) {
  const vector = new Array(64).fill(0);
  for (const word of text.toLowerCase().match(/\w{4,}/g) ?? []) vector[Bun.hash.crc32(word) % 64]++;
  return vector;
}

function models(local?: boolean) {
  const seen = { embedder: "", reranker: "", provider: "" };
  const embed = async (texts: string[]) => {
    seen.embedder += texts;
    return texts.map(bagOfWords);
  };
  const score = async (_: string, passages: string[]) => {
    seen.reranker += passages;
    return passages.map((text) => (text.includes("signing") ? 6 : 4));
  };
  async function* reply(prompt: CustomPrompt) {
    seen.provider += JSON.stringify(prompt);
    yield* ["An access token lasts ", "15 minutes [auth.md]."];
  }
  const name = "mine";
  return { seen, embedder: { name, local, embed }, reranker: { name, local, score }, provider: { name, local, reply } };
}

const ask = (brain: Brain, signal?: AbortSignal) => finalResult(brain.ask(QUESTION, { signal }));

test.each([true, undefined])(
  "a program's models do the work, and see private notes only if local is %p",
  async (local) => {
    await using box = sandbox(NOTES, { BRAIN_OFFLINE: "1" });
    const { seen, ...custom } = models(local);
    await using brain = await openBrain({ env: box.env, ...custom });
    expect((await brain.add(box.notes)).embedding).toBe("done");
    expect((await brain.search("signing year", { retrieval: "vector" })).hits[0]!.path).toBe("keys.md");
    const { hits } = await brain.search("access token", { rerank: true, explain: true, limit: 3 });
    expect(hits.find(({ path }) => path === "keys.md")!.explain!.signals.rerank).toBeCloseTo(1 / (1 + Math.exp(-6)), 3);
    expect(await ask(brain)).toMatchObject({
      status: "answered",
      model: "mine",
      citations: [{ verdict: "supported" }],
    });
    await brain.search("yearly bonus", { rerank: true });
    await finalResult(brain.ask("what is the yearly bonus?", { anyway: true }));
    for (const text of Object.values(seen))
      expect([text.includes("15 minutes"), text.includes("quokka")]).toEqual([true, local === true]);

    const { stdout, stderr } = await box.run(["search", "signing"]);
    expect([stdout, stderr]).toEqual([expect.stringContaining("keys.md"), expect.stringContaining("own embedder")]);
  },
);

test.each([
  ["too few", async () => []],
  ["not finite", async (texts: string[]) => texts.map(() => [Number.NaN])],
  ["thrown", () => Promise.reject(new Error("no GPU"))],
])("vectors that are %s are refused, and keywords go on", async (_, embed) => {
  await using box = sandbox(NOTES, { BRAIN_OFFLINE: "1" });
  await using brain = await openBrain({ path: ":memory:", env: box.env, embedder: { name: "mine", embed } });
  expect((await brain.add(box.notes)).embedding).toBe("unavailable");
  expect((await brain.search("signing")).hits[0]!.path).toBe("keys.md");
});

test("a provider that fails is named, and one that ignores its signal is left behind", async () => {
  await using box = sandbox(NOTES, { BRAIN_OFFLINE: "1" });
  const provider = { name: "mine", reply: (): Promise<string> => Promise.reject(new Error("no quota")) };
  await using brain = await openBrain({ path: ":memory:", env: box.env, provider });
  await brain.add(box.notes, { embed: false });
  await expect(ask(brain)).rejects.toMatchObject({ code: "provider-failed", message: "mine failed: no quota" });
  const stop = new AbortController();
  provider.reply = () => new Promise(() => stop.abort());
  expect((await ask(brain, stop.signal)).status).toBe("incomplete");
  await expect(openBrain({ env: box.env, provider: "openai" as never })).rejects.toMatchObject({ code: "usage" });
});

test("many records are kept together, or not at all", async () => {
  await using box = sandbox();
  await using brain = await openBrain({ env: box.env });
  const people = brain.records<{ name: string }>("people");
  const many = Array.from({ length: 300 }, (_, at) => ({ id: `p${at}`, fields: { name: `person${at}` } }));
  await expect(people.putMany([...many, { id: "..", fields: { name: "x" } }])).rejects.toThrow("cannot name");
  expect([await people.putMany([]), await brain.collections()]).toEqual([[], []]);
  expect(await people.putMany([...many, { id: "p7", fields: { name: "Ada" } }])).toHaveLength(301);
  expect((await brain.collections())[0]!.files).toBe(300);
  expect([(await brain.search("ada")).hits[0]!.path, (await people.get("p7"))!.fields]).toEqual([
    "p7",
    { name: "Ada" },
  ]);
});

const countTokens = (text: string) => text.split(/\s+/).filter(Boolean).length;

test.each<[string, DelimiterLevel[], string[]]>([
  ["a b; c d e; f", [{ delimiters: [";"] }], ["a b;", "c d e; f"]],
  ["Q: a b Q: c d", [{ delimiters: ["Q:"], keepWith: "next" }], ["Q: a b", "Q: c d"]],
  ["a| b, c d, e f, g", [{ delimiters: ["|"] }, { delimiters: [","] }], ["a|", "b, c d,", "e f, g"]],
  ["a.\n\n# H\n\nb", [{ delimiters: ["|"] }], ["a.\n\n# H\n\nb"]],
  ["a b c d e f", [{ delimiters: ["|"] }], ["a b c d", "e f"]],
])("%j is cut at the caller's own levels", (text, levels, parts) => {
  expect(chunkText(text, { size: 4, countTokens, levels }).map((chunk) => chunk.text)).toEqual(parts);
});

test("with levels no text is lost, a chunk keeps its heading, and a bad level is refused", () => {
  const text = `# Tea\n\n${Array.from({ length: 400 }, (_, at) => `w${at}${[";", "", "|", "\n", ""][(at * at) % 5]}`).join(" ")}`;
  for (const keepWith of ["previous", "next"] as const) {
    const levels = [["\n"], ["|", ";"]].map((delimiters) => ({ delimiters, keepWith }));
    const chunks = chunkText(text, { size: 7, countTokens, levels });
    expect(
      chunks
        .map((chunk) => chunk.text)
        .join("")
        .replace(/\s/g, ""),
    ).toBe(text.replace(/\s/g, ""));
    expect(chunks.filter(({ tokens, heading }) => tokens > 7 || heading !== "Tea")).toEqual([]);
  }
  expect(() => chunkText(text, { levels: [{ delimiters: [""] }] })).toThrow("not empty");
});
