import { expect, test } from "bun:test";
import { appendFileSync, chmodSync, closeSync, openSync, readFileSync, renameSync, statSync, writeSync } from "node:fs";
import { dirname, join } from "node:path";
import { hostSocket } from "../../src/ipc/protocol.ts";
import { Service } from "../../src/service/service.ts";
import { Jobs } from "../../src/service/uploads/jobs.ts";
import { loadConfig } from "../../src/settings/config.ts";
import { closeWorkspace, openWorkspace } from "../../src/store/open.ts";
import { QUESTION, SAFE, vault } from "../privacy/support.ts";
import { eventually, failureOf, isRunning } from "../support/models.ts";
import { BINARY, ROOT, sandbox } from "../support/sandbox.ts";

test("with a host that is suspended or another user's, commands go on, and host stop ends it or says why not", async () => {
  await using box = sandbox({ "safe.md": SAFE });
  await box.run(["add", box.notes]);
  const { pid } = await box.json(["host", "status"]);
  const goOn = async () => {
    expect(await box.json(["search", "safe"])).toMatchObject({ retrieval: "keyword", hits: [{ path: "safe.md" }] });
    expect((await box.json(["ask", QUESTION])).answer).toContain("zq4711");
  };
  // Root may use any socket.
  if (process.getuid?.() !== 0) {
    chmodSync(hostSocket(box.home), 0);
    await goOn();
    expect(await box.run(["host", "stop"])).toMatchObject({ code: 1, stderr: expect.stringContaining("another user") });
    chmodSync(hostSocket(box.home), 0o700);
  }
  process.kill(pid, "SIGSTOP");
  try {
    await goOn();
    expect((await box.run(["host", "status"])).stderr).toContain("is suspended");
    expect(await box.json(["host", "stop"])).toEqual({ stopped: true });
    await eventually(() => !isRunning(pid));
  } finally {
    if (isRunning(pid)) process.kill(pid, "SIGKILL");
  }
});

test("a wait for a lock ends with its cause, or on a signal", async () => {
  await using notes = await vault({ "a.md": "a" }, { env: { BRAIN_LOCK_WAIT_SECONDS: "1" } });
  const holder = await openWorkspace(notes.service.config);
  await using _lock = await holder.store.lock("index", 0);
  expect(await failureOf(notes.service.sources.index())).toMatchObject({
    code: "busy",
    message: expect.stringContaining("indexing"),
  });
  // With the short limit they would give up just as they say that they are waiting.
  const env = { ...notes.box.env, BRAIN_LOCK_WAIT_SECONDS: "60" };
  const codes = (["SIGINT", "SIGTERM"] as const).map(async (signal) => {
    const child = Bun.spawn([BINARY, "index"], { env, stderr: "pipe" });
    await child.stderr.getReader().read();
    child.kill(signal);
    return child.exited;
  });
  expect(await Promise.all(codes)).toEqual([130, 130]);
  await closeWorkspace(holder);
});

const rows = (line: (at: number) => string) => Array.from({ length: 300 }, (_, at) => line(at)).join("\n");

test.each([
  ["big.md", `${rows((at) => `Entry ${at} is about the weather.\n`)}\n${SAFE}\n${rows((at) => `Line ${at}.\n`)}`],
  ["big.csv", `item,note\n${rows((at) => (at === 150 ? "safe,the keeper of the safe is zq4711" : `${at},weather`))}\n`],
])("%s is found where it still matches while it waits to be indexed", async (name, text) => {
  await using notes = await vault({ [name]: text }, { env: { BRAIN_FRESH_BUDGET_MS: "0" } });
  const [before] = (await notes.service.searching.search("zq4711")).hits;
  appendFileSync(join(notes.box.notes, name), "one,more\n");
  expect(await notes.ask(QUESTION)).toMatchObject({
    answer: "It is zq4711.",
    pending: { files: 1 },
  });
  notes.box.write({ [name]: text.replace("\n", "\nan,other\n") });
  expect((await notes.service.searching.search("zq4711")).hits).toMatchObject([
    { text: before.text, startLine: before.startLine! + 1 },
  ]);
  notes.box.write({ [name]: text.replace("zq4711", "zq47110") });
  expect((await notes.service.searching.search("zq4711")).hits).toEqual([]);
});

test("a damaged page in data/ is named as such, with what is still readable", async () => {
  await using box = sandbox({ "a.md": "a" });
  const config = loadConfig({ env: box.env });
  const first = await Service.open(config);
  await first.sources.add(box.notes, { embed: false });
  for (let count = 0; count < 60; count++)
    await first.tokens.createToken({ name: `token-${count}`, write: false, collections: null });
  await first.close();
  const file = openSync(config.paths.data, "r+");
  writeSync(file, Buffer.alloc(4096, 0xff), 0, 4096, statSync(config.paths.data).size - 4096);
  closeSync(file);
  const service = await Service.open(config);
  const error = await failureOf(service.upkeep.check());
  await service.close();
  expect(error).toMatchObject({ code: "data-damaged", fix: expect.stringContaining(".recover") });
  expect(error.message + error.fix).not.toContain("--rebuild");
});

const OLD_SQLITE = process.env.BRAIN_TEST_OLD_SQLITE;

test.skipIf(!OLD_SQLITE)(
  "the command that a damaged data/ names gives a file that opens, with macOS 13's sqlite3",
  async () => {
    await using box = sandbox({ "a.md": "a" });
    const { data } = loadConfig({ env: box.env }).paths;
    await box.run(["add", box.notes, "--no-embed"]);
    const before = await box.json(["collections"]);
    // The third page is the table's index, so no row is lost.
    const file = openSync(data, "r+");
    writeSync(file, Buffer.alloc(4096, 0xff), 0, 4096, 2 * 4096);
    closeSync(file);
    const { error } = JSON.parse((await box.run(["collections", "--json"])).stdout);
    renameSync(data, join(box.dir, "old.db"));
    const [command] = /sqlite3 old\.db .*(?=; or move)/.exec(error.fix)!;
    Bun.spawnSync(["/bin/sh", "-c", command], { cwd: box.dir, env: { PATH: dirname(OLD_SQLITE!) } });
    expect(await box.json(["collections"])).toEqual(before);
  },
);

test("a collection that is deleted while its uploads wait stays deleted", async () => {
  await using notes = await vault({ "a.md": "a" });
  const jobs = new Jobs(notes.service, { stage: () => ({ [Symbol.dispose]() {} }), countJob() {} });
  const submit = (name: string) => jobs.submit("ada", notes.guest, name, { path: "u.md", base64: btoa("Upload.") });
  await notes.guest.putCollection("up");
  const [waiting, last] = [await submit("up"), await submit("kept")];
  await notes.guest.deleteCollection("up");
  // Whether it is embedded is no matter here.
  await notes.guest.putCollection("kept", { embed: false });
  const working = jobs.work(new AbortController().signal);
  await eventually(async () => (await jobs.get("ada", last.id)).finished);
  jobs.stop();
  await working;
  expect((await jobs.get("ada", waiting.id)).status).toBe("failed");
  expect((await notes.service.collections()).map(({ name }) => name)).toEqual(["kept", "notes"]);
});

test("ask says when piped text was not read", async () => {
  await using notes = await vault({ "safe.md": SAFE });
  const said = async (before: string) => {
    const child = Bun.spawn(["sh", "-c", `${before} | "$0" ask "$1"`, BINARY, QUESTION], {
      env: notes.box.env,
      stdout: "ignore",
      stderr: "pipe",
    });
    return (await child.stderr.text()).includes("--from -");
  };
  expect(await Promise.all([said("echo text"), said("true")])).toEqual([true, false]);
});

test("the Compose file publishes the port that the image serves", () => {
  const served = /"--port", "(\d+)"/.exec(readFileSync(join(ROOT, "Dockerfile"), "utf8"))![1];
  expect(/ports: \[".*:(\d+)"\]/.exec(readFileSync(join(ROOT, "docs/teams.md"), "utf8"))![1]).toBe(served);
});
