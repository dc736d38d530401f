import { expect, test } from "bun:test";
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { ModelSpec } from "../../src/ipc/model-types.ts";
import { readyModel } from "../../src/models/ready.ts";
import { resolveModel } from "../../src/models/resolve.ts";
import { failureOf, modelBox } from "../support/models.ts";
import { seeded } from "../support/random.ts";
import { writeFiles } from "../support/sandbox.ts";

const random = seeded(1);
const BYTES = Buffer.concat([Buffer.from("GGUF"), Uint8Array.from({ length: 299_996 }, () => random.int(256))]);
const SHA256 = Bun.SHA256.hash(BYTES, "hex");
const SPEC: ModelSpec = {
  ...{ id: "tiny", role: "embedder", file: "tiny.gguf", tokens: 8, englishOnly: false },
  source: { weights: { repo: "acme/tiny", revision: "abc", name: "tiny.gguf", bytes: BYTES.length, sha256: SHA256 } },
};

type Answer = (request: Request) => Response;

const whole: Answer = (request) => {
  const from = Number(/\d+/.exec(request.headers.get("range") ?? "")?.[0] ?? 0);
  return new Response(BYTES.subarray(from), { status: from ? 206 : 200 });
};
const stalls: Answer = () =>
  new Response(new ReadableStream({ start: (stream) => stream.enqueue(BYTES.subarray(0, 100_000)) }));

/** A mirror that gives these answers in turn, and the last one from then on. */
function hub(answers: Answer[], settings = {}) {
  const requests: { path: string; headers: Headers }[] = [];
  const server = Bun.serve({
    hostname: "127.0.0.1",
    port: 0,
    fetch(request) {
      requests.push({ path: new URL(request.url).pathname, headers: request.headers });
      return answers[Math.min(requests.length, answers.length) - 1]!(request);
    },
  });
  const box = modelBox({ "download.mirror": server.url.href, ...settings }, { BRAIN_MODELS_DIR: "" });
  const folder = box.config.paths.models;
  mkdirSync(folder, { recursive: true });
  return {
    ...box,
    server,
    requests,
    path: join(folder, SPEC.file),
    kept: () =>
      readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) => /\.(gguf|part)$/.test(name)),
    async [Symbol.asyncDispose]() {
      await server.stop(true);
      await box[Symbol.asyncDispose]();
    },
  };
}

test("fetches the pinned revision once for several callers, with progress and the token", async () => {
  await using box = hub([whole], { "download.token": "hf_x" });
  await Promise.all([1, 2, 3].map(() => readyModel(box, SPEC, { download: true })));
  expect(readFileSync(box.path)).toEqual(BYTES);
  expect(box.requests.map(({ path, headers }) => [path, headers.get("authorization")])).toEqual([
    ["/acme/tiny/resolve/abc/tiny.gguf", "Bearer hf_x"],
  ]);
  expect(box.notices.at(-1)).toMatchObject({ type: "progress", done: BYTES.length, total: BYTES.length });
});

test("the token does not follow a redirect to another origin", async () => {
  await using store = hub([whole]);
  await using box = hub([() => Response.redirect(store.server.url.href)], { "download.token": "hf_x" });
  await readyModel(box, SPEC, { download: true });
  expect(store.requests[0]!.headers.get("authorization")).toBeNull();
});

test.each<[string, Answer, string]>([
  ["a web page", () => new Response("<html>", { headers: { "content-type": "text/html" } }), "web page"],
  ["half a file", () => new Response(BYTES.subarray(0, 150_000)), "only 150000 of 300000"],
  ["other bytes", () => new Response(BYTES.toReversed()), "checksum"],
  ["too much", () => new Response(Buffer.concat([BYTES, BYTES])), "larger"],
  ["a refusal", () => new Response("", { status: 403, headers: { "x-error-code": "GatedRepo" } }), "403 GatedRepo"],
])("keeps nothing of %s, and offers a mirror and the manual route", async (_, answer, why) => {
  await using box = hub([answer]);
  const error = await failureOf(readyModel(box, SPEC, { download: true }));
  expect(error).toMatchObject({ code: "download-failed", message: expect.stringContaining(why) });
  expect(error.fix).toMatch(new RegExp(`HF_ENDPOINT.*/acme/tiny/resolve/abc/tiny.gguf as ${box.path}`));
  expect(box.kept()).toEqual([]);
});

test.each<[string, Answer]>([
  ["resumes", whole],
  ["starts over when the server ignores the range", () => new Response(BYTES)],
])("an interrupted download is not used, and the next one %s", async (_, next) => {
  await using box = hub([stalls, next]);
  const stop = new AbortController();
  const notify = () => stop.abort();
  expect((await failureOf(readyModel({ ...box, notify }, SPEC, { download: true, signal: stop.signal }))).code).toBe(
    "cancelled",
  );
  expect(box.kept()).toEqual(["tiny.gguf.part"]);
  const saved = statSync(`${box.path}.part`).size;
  await readyModel(box, SPEC, { download: true });
  expect(box.requests[1]!.headers.get("range")).toBe(`bytes=${saved}-`);
  expect(readFileSync(box.path)).toEqual(BYTES);
});

test("a busy server and a stalled one are tried again", async () => {
  await using box = hub([() => new Response("", { status: 503 }), stalls, whole], { "download.timeout_seconds": 1 });
  await readyModel(box, SPEC, { download: true });
  expect(box.said()).toMatch(/to retry: .*503.*\n.*to retry/);
  expect(readFileSync(box.path)).toEqual(BYTES);
});

test("a damaged leftover is not trusted", async () => {
  await using box = hub([whole]);
  writeFileSync(`${box.path}.part`, "not the start of it");
  await readyModel(box, SPEC, { download: true });
  expect(readFileSync(box.path)).toEqual(BYTES);
});

test.skipIf(!existsSync("/dev/full"))("a full disk is named and leaves nothing", async () => {
  await using box = hub([whole]);
  symlinkSync("/dev/full", `${box.path}.part`);
  expect((await failureOf(readyModel(box, SPEC, { download: true }))).code).toBe("disk-full");
  expect(box.kept()).toEqual([]);
});

test.each([
  { name: "without leave", settings: {}, download: false },
  { name: "offline", settings: { offline: true }, download: true },
  { name: "when it is large and nobody says yes", settings: { "download.ask_over_mb": 0 }, download: true },
])("nothing is fetched $name", async ({ settings, download }) => {
  await using box = hub([whole], settings);
  expect(await failureOf(readyModel(box, SPEC, { download }))).toMatchObject({
    code: "model-missing",
    fix: expect.stringContaining("pull tiny"),
  });
  expect(box.requests).toEqual([]);
});

test("a large download goes ahead on a yes", async () => {
  await using box = hub([whole], { "download.ask_over_mb": 0 });
  await readyModel({ ...box, confirm: async (question) => question.includes("1 MB") }, SPEC, { download: true });
  expect(box.kept()).toEqual(["tiny.gguf"]);
});

test.each([
  { name: "is reused", content: BYTES, requests: 0 },
  { name: "is passed over when its checksum is wrong", content: BYTES.subarray(1), requests: 1 },
])("the Go brain's file $name", async ({ content, requests }) => {
  await using box = hub([whole]);
  writeFiles(box.dir, { ".recall/models/tiny.gguf": content });
  await readyModel(box, SPEC, { download: requests > 0 });
  expect(box.requests).toHaveLength(requests);
  expect(readFileSync(box.path)).toEqual(BYTES);
  expect(readFileSync(join(box.dir, ".recall/models/tiny.gguf"))).toEqual(content);
});

test("half a file saved by hand is refused", async () => {
  await using box = hub([whole]);
  writeFileSync(box.path, BYTES.subarray(0, 10));
  expect(await failureOf(readyModel(box, SPEC, {}))).toMatchObject({
    code: "model-damaged",
    fix: expect.stringContaining("models rm tiny"),
  });
});

const described =
  (sha256: string): Answer =>
  () =>
    new Response(null, {
      status: 302,
      headers: { location: "/store", "x-linked-etag": `"${sha256}"`, "x-linked-size": String(BYTES.length) },
    });

test.each([
  {
    name: "is checked against the hub's checksum",
    answers: [described(SHA256), whole],
    kept: ["hf/acme/tiny/q8/t.gguf"],
  },
  { name: "is refused when that differs", answers: [described("0".repeat(64)), whole], kept: [] },
  { name: "comes from a mirror that tells none", answers: [whole], kept: ["hf/acme/tiny/q8/t.gguf"] },
  { name: "must at least be GGUF", answers: [() => new Response("version https://git-lfs")], kept: [] },
])("a file named by hf: $name", async ({ answers, kept }) => {
  await using box = hub(answers);
  const outcome = await readyModel(box, resolveModel("hf:acme/tiny/q8/t.gguf", "embedder"), { download: true }).catch(
    (error) => error,
  );
  expect(outcome.code).toBe(kept.length > 0 ? undefined : "download-failed");
  expect(box.kept()).toEqual(kept);
});

test.each([
  "hf:acme/../../x.gguf",
  "hf:acme/tiny/../../../x.gguf",
  "hf:acme/tiny",
  "hf:acme/tiny/x.bin",
  "all-MiniLM-L6-v3",
])("%s names no model", (name) => {
  expect(() => resolveModel(name, "embedder")).toThrow("There is no embedder model");
});
