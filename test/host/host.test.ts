import { expect, test } from "bun:test";
import { copyFileSync, existsSync, mkdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { callHost } from "../../src/ipc/call.ts";
import { hostSocket, Wire } from "../../src/ipc/protocol.ts";
import { stopHost } from "../../src/ipc/start.ts";
import { openEmbedder } from "../../src/models/embedder.ts";
import { loadConfig } from "../../src/settings/config.ts";
import { eventually, failureOf, isRunning, MINILM, modelBox } from "../support/models.ts";
import { seeded } from "../support/random.ts";
import { BINARY } from "../support/sandbox.ts";

const start = async (box: Parameters<typeof callHost>[0]) => (await callHost(box, "status", null)).pid;

test("40 callers at once get one host, in a private folder", async () => {
  await using box = modelBox();
  expect(await box.status()).toBeNull();
  expect(new Set(await Promise.all(Array.from({ length: 40 }, () => start(box)))).size).toBe(1);
  expect(statSync(dirname(hostSocket(box.home))).mode & 0o777).toBe(0o700);
  expect(await box.run(["host"])).toMatchObject({ code: 1, stderr: expect.stringContaining("already running") });
});

test("a stale socket is replaced", async () => {
  await using box = modelBox();
  const first = await start(box);
  process.kill(first, "SIGKILL");
  await eventually(() => !isRunning(first));
  expect(existsSync(hostSocket(box.home))).toBe(true);
  expect(await start(box)).not.toBe(first);
  await stopHost(box.config);
  writeFileSync(hostSocket(box.home), "not a socket");
  expect(isRunning(await start(box))).toBe(true);
});

test("a request survives the host's death", async () => {
  await using box = modelBox();
  const batch = (await openEmbedder(box, MINILM, { download: true })).embed(
    Array(30).fill("tea ".repeat(60)),
    "passage",
  );
  const { pid } = await eventually(async () => {
    const status = await box.status();
    return status?.models[0]?.busy ? status : null;
  });
  process.kill(pid, "SIGKILL");
  expect(await batch).toHaveLength(30);
});

test("a host that is replaced finishes the work that it took", async () => {
  await using box = modelBox();
  const batch = (await openEmbedder(box, MINILM, { download: true })).embed(
    Array(30).fill("tea ".repeat(60)),
    "passage",
  );
  await eventually(async () => (await box.status())?.models[0]?.busy);
  const old = await start(box);
  expect((await box.run(["doctor", "--require", "embedder"])).code).toBe(0);
  const successor = await start(box);
  expect(await batch).toHaveLength(30);
  await eventually(() => !isRunning(old));
  expect(await start(box)).toBe(successor);
});

test("a host of another build makes way", async () => {
  await using box = modelBox();
  const other = Bun.spawn([BINARY, "host"], { env: box.env });
  await eventually(() => existsSync(hostSocket(box.home)));
  expect((await box.status())?.pid).toBe(other.pid);
  await callHost(box, "embedRest", null);
  expect(await start(box)).not.toBe(other.pid);
  expect(await other.exited).toBe(0);
});

test("a binary that is upgraded in place replaces its host", async () => {
  await using box = modelBox();
  const program = join(box.dir, "brain");
  const hostPid = () => {
    Bun.spawnSync([program, "doctor"], { env: box.env });
    return JSON.parse(Bun.spawnSync([program, "host", "status", "--json"], { env: box.env }).stdout.toString()).pid;
  };
  await (await openEmbedder(box, MINILM, { download: true })).embed(["tea"], "query");
  const pids = [1, 2].map(() => {
    rmSync(program, { force: true });
    copyFileSync(BINARY, program);
    return hostPid();
  });
  expect(isRunning(pids[1])).toBe(true);
  await eventually(() => !isRunning(pids[0]));
});

test("it ends when idle", async () => {
  await using box = modelBox({}, { BRAIN_HOST_IDLE_SECONDS: "2" });
  const pid = await start(box);
  await eventually(async () => !(await box.status()) && !isRunning(pid));
  expect(existsSync(hostSocket(box.home))).toBe(false);
});

test.each([
  ["short", "home"],
  ["too long for a socket", `${"long ".repeat(30)}é/home`],
])("with a home path that is %s, it ends when the home is deleted and leaves nothing", async (_, path) => {
  await using box = modelBox();
  const home = join(box.dir, path);
  const pid = await start({ config: loadConfig({ home, env: box.env }) });
  rmSync(home, { recursive: true });
  await eventually(() => !isRunning(pid));
  expect([existsSync(home), existsSync(dirname(hostSocket(home)))]).toEqual([false, false]);
});

test("a host that cannot start is reported with the reason", async () => {
  await using box = modelBox();
  mkdirSync(hostSocket(box.home), { recursive: true });
  expect(await failureOf(start(box))).toMatchObject({
    code: "host-failed",
    message: expect.stringContaining("host.sock"),
  });
});

test("a line that is no request gets an error, and the host goes on", async () => {
  await using box = modelBox();
  const pid = await start(box);
  const reply = Promise.withResolvers<string>();
  const socket = await Bun.connect({
    unix: hostSocket(box.home),
    socket: { data: (_, piece) => reply.resolve(piece.toString()) },
  });
  socket.write("hello\n");
  expect(JSON.parse(await reply.promise)).toHaveProperty("error");
  expect(await start(box)).toBe(pid);
});

test("messages arrive whole, however the socket cuts them", () => {
  const random = seeded(5);
  const received: unknown[] = [];
  let ended = false;
  const reader = new Wire({} as never);
  const writer = new Wire({
    write(bytes: Uint8Array) {
      const piece = bytes.subarray(0, random.int(9));
      received.push(...reader.receive(piece).map((line) => JSON.parse(line)));
      return piece.length;
    },
    end() {
      ended = true;
    },
  } as never);
  const sent = Array.from({ length: 50 }, () => ({
    text: Array.from({ length: random.int(20) }, () => random.pick(["a", "\n", "é", "预", "🌱"])).join(""),
  }));
  for (const message of sent) writer.send(message);
  for (writer.end(); !ended; ) writer.flush();
  expect(received).toEqual(sent);
});
