import { expect, test } from "bun:test";
import { existsSync, mkdirSync, readdirSync, readFileSync, utimesSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { stopHost } from "../../src/ipc/start.ts";
import { CHECKER, catalogued } from "../../src/models/catalogue.ts";
import { pullModels, removeModels } from "../../src/models/manage.ts";
import { installedModel, modelPath, offerMark } from "../../src/models/resolve.ts";
import { library, OTHER_NOTES } from "../support/library.ts";
import { eventually, failureOf } from "../support/models.ts";
import { mockProvider } from "../support/provider-mocks.ts";
import type { Files } from "../support/sandbox.ts";

const BOARD = { ...OTHER_NOTES, "board.md": "# Board\n\nThe board gave the merger the go-ahead." };
const DEFAULTS = { BRAIN_MODELS_DIR: "", BRAIN_DOWNLOAD_OFFER: "", BRAIN_ANSWER_CHECKER: "" };

/** Refuses every request, or with `stalls` never answers. */
function mirrorThat(does: "refuses" | "stalls") {
  const seen: Request[] = [];
  const fetch = (request: Request) => {
    seen.push(request);
    return does === "stalls" ? new Promise<Response>(() => {}) : new Response("", { status: 403 });
  };
  const server = Bun.serve({ hostname: "127.0.0.1", port: 0, idleTimeout: 0, fetch });
  return { seen, env: { HF_ENDPOINT: server.url.href }, [Symbol.dispose]: () => void server.stop(true) };
}

/** A user with default settings and no models, whose provider says that the merger was turned down. */
async function newUser(env: Record<string, string> = {}, files: Files = BOARD) {
  const mock = mockProvider("The board turned the merger down [board.md].");
  const brain = await library(files, { env: { ...mock.env.anthropic, ...DEFAULTS, ...env } });
  const { config } = brain.workspace;
  return {
    ...brain,
    config,
    path: modelPath(config, catalogued(CHECKER)!),
    answer: () => brain.ask("board merger", { anyway: true }),
    said: () =>
      brain.notices.flatMap((each) => (each.type === "info" && /checker/.test(each.message) ? each.message : [])),
    async [Symbol.asyncDispose]() {
      mock[Symbol.dispose]();
      await stopHost(config);
      await brain[Symbol.asyncDispose]();
    },
  };
}
type User = Awaited<ReturnType<typeof newUser>>;

function touch(path: string) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, "");
}

test("the first written answer fetches the checker, with one notice, and later ones are read by it", async () => {
  await using user = await newUser();
  expect(await user.answer()).toMatchObject({ check: "words" });
  await user.answer();
  expect(user.said()).toEqual([expect.stringMatching(/292 MB.*background.*brain models rm checker/)]);
  await eventually(() => installedModel(user.config, CHECKER));
  expect(await user.answer()).toMatchObject({ check: "checker", citations: [{ verdict: "unsupported" }] });
  removeModels(user.config, ["checker"]);
  expect([(await user.answer()).check, user.said().length]).toEqual(["words", 1]);
}, 240_000);

test.each<[string, { env?: Record<string, string>; files?: Files; first?(user: User): unknown }]>([
  ["with BRAIN_OFFLINE", { env: { BRAIN_OFFLINE: "1" } }],
  ["with download.offer = false", { env: { BRAIN_DOWNLOAD_OFFER: "false" } }],
  ["with answer.checker = false", { env: { BRAIN_ANSWER_CHECKER: "false" } }],
  ["over a limit that the user set", { env: { BRAIN_DOWNLOAD_ASK_OVER_MB: "100" } }],
  ["after a quoted answer", { env: { BRAIN_PROVIDER: "extractive" } }],
  ["for German notes", { files: { "board.md": "Das Board hat dem Merger zugestimmt, und er ist nicht mehr offen." } }],
  ["for Chinese notes", { files: { "board.md": "board 董事会已经批准了这次合并，下个月开始执行。" } }],
  ["once it was declined", { first: ({ config }) => touch(offerMark(config, "checker")) }],
  ["once it was removed, even before it came", { first: ({ config }) => removeModels(config, ["checker"]) }],
  ["once it was deleted with no mark", { first: ({ path }) => touch(`${path}.lock`) }],
])("it is not fetched %s", async (_, { env, files, first }) => {
  using mirror = mirrorThat("refuses");
  await using user = await newUser({ ...mirror.env, ...env }, files);
  first?.(user);
  expect((await user.answer()).status).toBe("answered");
  expect([user.said(), existsSync(`${user.path}.attempt`), mirror.seen]).toEqual([[], false, []]);
});

test("a no to `models pull` counts as declining", async () => {
  using mirror = mirrorThat("refuses");
  await using user = await newUser(mirror.env);
  const config = { ...user.config, settings: { ...user.config.settings, "download.ask_over_mb": 0 } };
  await failureOf(pullModels({ ...user.workspace, config, confirm: async () => false }, ["checker"]));
  await user.answer();
  expect([user.said(), mirror.seen]).toEqual([[], []]);
});

test("a failed download is tried again a day later, and the notice says why it failed", async () => {
  using mirror = mirrorThat("refuses");
  await using user = await newUser(mirror.env);
  const attempt = `${user.path}.attempt`;
  await user.answer();
  await eventually(() => readFileSync(attempt, "utf8"));
  await user.answer();
  expect([user.said().length, mirror.seen.length]).toEqual([1, 1]);
  utimesSync(attempt, 0, 0);
  await user.answer();
  expect(user.said()[1]).toMatch(/last try failed.*403/);
  await eventually(() => mirror.seen.length === 2);
});

test("the answer does not wait for the download, and removing the checker ends it", async () => {
  using mirror = mirrorThat("stalls");
  await using user = await newUser(mirror.env);
  await user.answer();
  const request = await eventually(() => mirror.seen[0]);
  expect((await user.box.run(["status"])).stdout).toMatch(/Downloading +nli-deberta-v3-xsmall, 0 B of 2\d\d MB\n/);
  removeModels(user.config, ["checker"]);
  await eventually(() => request.signal.aborted && !existsSync(`${user.path}.attempt`));
  expect((await user.box.json(["status"])).downloads).toEqual([]);
  await user.answer();
  expect([user.said().length, readdirSync(join(user.box.home, "models")).includes(CHECKER)]).toEqual([1, false]);
});
