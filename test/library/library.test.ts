import { expect, test } from "bun:test";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { BrainError, openBrain } from "../../src/index.ts";
import { mockProvider } from "../support/provider-mocks.ts";
import { ROOT, sandbox, writeFiles } from "../support/sandbox.ts";
import { until } from "../support/terminal.ts";

const NOTES = { "auth.md": "# Auth\n\nAn access token lasts 15 minutes.\n" };
const QUESTION = "how long does an access token last?";

async function opened(box: ReturnType<typeof sandbox>, env = {}) {
  const brain = await openBrain({ path: ":memory:", env: { ...box.env, ...env } });
  await brain.add(box.notes, { embed: false });
  return brain;
}

test("an index in memory answers, and leaves nothing behind", async () => {
  await using box = sandbox(NOTES);
  await using brain = await opened(box);
  const [hit] = (await brain.search("token")).hits;
  expect((await brain.get(hit!.id)).text).toBe(hit!.text);
  expect((await Array.fromAsync(brain.ask(QUESTION))).at(-1)).toMatchObject({ result: { status: "answered" } });
  await brain.remove("notes");
  expect([await brain.collections(), existsSync(box.home)]).toEqual([[], false]);
});

test("an index on disk is the command line's too", async () => {
  await using box = sandbox(NOTES);
  await using brain = await openBrain({ path: box.home, index: "side", env: {} });
  await brain.add(box.notes, { embed: false });
  expect(await box.json(["search", "--index", "side", "token"])).toEqual(await brain.search("token"));
});

test.each([{ "search.limt": 3 }, { "search.limit": -1 }])("the settings %j are refused", async (settings) => {
  await using box = sandbox();
  await expect(openBrain({ path: ":memory:", env: box.env, settings })).rejects.toBeInstanceOf(BrainError);
});

test("every call can be cancelled, whatever the reason given, and none works after close", async () => {
  await using box = sandbox(NOTES);
  const brain = await opened(box);
  const codes = (options = {}) => {
    const people = brain.records("people");
    const calls = [
      ...[
        brain.add(box.notes, options),
        brain.index(options),
        brain.remove("notes", options),
        brain.collections(options),
      ],
      ...[brain.search("a", options), Array.fromAsync(brain.ask("a", options)), brain.get("auth.md", options)],
      ...[
        people.put({}, options),
        people.get("a", options),
        people.delete("a", options),
        people.list(options),
        people.fields(options),
      ],
    ];
    return Promise.all(calls.map((call) => call.catch(({ code }) => code))).then((all) => [...new Set(all)]);
  };
  expect(await codes({ signal: AbortSignal.abort("a reason") })).toEqual(["cancelled"]);
  await Promise.all([brain.close(), brain.close()]);
  expect(await codes()).toEqual(["closed"]);
});

test.each(["leaving the loop", "aborting", "closing"])("%s stops the model", async (how) => {
  using mock = mockProvider({ text: "It lasts", hold: true });
  await using box = sandbox(NOTES);
  await using brain = await opened(box, mock.env.local);
  const controller = new AbortController();
  let last: unknown;
  const reading = (async () => {
    for await (last of brain.ask(QUESTION, { signal: controller.signal })) {
      if (last.type !== "text") continue;
      if (how === "leaving the loop") break;
      if (how === "aborting") controller.abort();
      else await brain.close();
    }
  })().catch(({ code }) => code);
  await until(() => mock.requests[0]?.aborted);
  expect(await reading).toBe(how === "closing" ? "closed" : undefined);
  if (how === "aborting") expect(last).toMatchObject({ result: { status: "incomplete" } });
});

test("records are put, searched by field, paged and deleted, and outlive a rebuild", async () => {
  await using box = sandbox();
  await using brain = await openBrain({ path: box.home, env: box.env });
  const people = brain.records<{ name: string; type: string; born: number; home: { city: string } }>("people");
  expect([await people.list(), await people.fields(), await people.get("a")]).toEqual([
    { records: [], next: null },
    [],
    null,
  ]);
  const ada = await people.put({ name: "Ada", type: "staff", born: 1815, home: { city: "London" } });
  const jack = await people.put({ name: "Jack London", type: "guest", born: 1876, home: { city: "Oakland" } });
  await brain.index({ rebuild: true, embed: false });
  const found = async (query: string, options = {}) =>
    (await brain.search(query, options)).hits.map(({ path }) => path);
  expect([await found("name:london"), await found("london", { where: { type: "staff" } })]).toEqual([
    [jack.id],
    [ada.id],
  ]);
  expect(await people.fields()).toEqual(["born", "home.city", "name", "type"]);
  expect(await people.list({ limit: 1 })).toEqual({ records: [ada], next: ada.id });
  expect(await people.list({ after: ada.id })).toEqual({ records: [jack], next: null });
  expect([await people.delete(ada.id), await people.delete(ada.id), await found("ada")]).toEqual([true, false, []]);
});

const EXAMPLES = [...readFileSync(join(ROOT, "docs/library.md"), "utf8").matchAll(/^```ts\n(.*?)^```$/gms)];

test.each(EXAMPLES.map(([, code], at) => [at + 1, code!]))(
  "example %i of the manual prints what it says",
  async (_, code) => {
    await using box = sandbox({}, { BRAIN_OFFLINE: "1" });
    await Bun.$`mkdir node_modules && ln -s ${ROOT} node_modules/brain && cp -r ${ROOT}/examples .`.cwd(box.dir);
    writeFiles(box.dir, { "example.ts": code });
    const printed = await Bun.$`${process.execPath} example.ts`.cwd(box.dir).env(box.env).text();
    const promised = Array.from(code.matchAll(/\/\/ → (.*)/g), ([, line]) => line!);
    expect(promised).not.toBeEmpty();
    for (const line of promised) expect(printed).toContain(line);
  },
);
