import { describe, expect, test } from "bun:test";
import {
  chmodSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { openEmbedder } from "../../src/models/embedder.ts";
import { findServer, installServer } from "../../src/models/engines/server-install.ts";
import { eventually, failureOf, isRunning, LLAMA_SERVER, MINILM, modelBox } from "../support/models.ts";

type Box = ReturnType<typeof modelBox>;

const embed = async (box: Box, count = 1) =>
  (await openEmbedder(box, MINILM, { download: true })).embed(Array(count).fill("green tea ".repeat(20)), "passage");
const serverPid = async (box: Box) => (await eventually(async () => (await box.status())?.models[0]?.pid)) as number;
const sockets = (box: Box) =>
  readdirSync(join(box.home, "run")).filter((name) => name.endsWith(".sock") && name !== "host.sock");

function script(path: string, body: string) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, `#!/bin/sh\n${body}\n`);
  chmodSync(path, 0o755);
  return path;
}

function useScript(box: Box, body: string) {
  box.config.settings["llama_server.path"] = script(join(box.dir, "llama-server"), body);
}

describe.skipIf(!LLAMA_SERVER)("a managed llama-server", () => {
  const settings = { "llama_server.path": LLAMA_SERVER, "host.threads": 1 };

  test("is restarted when it dies in mid-run, and ends with the host", async () => {
    await using box = modelBox(settings);
    const batch = embed(box, 40);
    const first = await serverPid(box);
    process.kill(first, "SIGKILL");
    expect(await batch).toHaveLength(40);
    await embed(box);
    const second = await serverPid(box);
    expect(second).not.toBe(first);
    expect(box.said()).toContain("Restarting");
    await box.run(["host", "stop"]);
    await eventually(() => !isRunning(second));
    expect(sockets(box)).toEqual([]);
  });

  test("is not orphaned when the host is killed", async () => {
    await using box = modelBox(settings);
    await embed(box);
    const server = await serverPid(box);
    expect(isRunning(server)).toBe(true);
    process.kill((await box.status())!.pid, "SIGKILL");
    await eventually(() => !isRunning(server));
    expect(sockets(box)).toEqual([]);
  });

  test("is stopped when idle", async () => {
    await using box = modelBox({ ...settings, "host.unload_seconds": 1 });
    const [server] = await Promise.all([serverPid(box), embed(box)]);
    await eventually(() => !isRunning(server));
    expect((await box.status())?.models).toEqual([]);
  });

  test("is retried on the CPU when the GPU fails, and sees neither keys nor llama.cpp's own variables", async () => {
    await using box = modelBox(settings, { LLAMA_ARG_CTX_SIZE: "8", OPENAI_API_KEY: "secret" });
    useScript(
      box,
      `env > ${box.dir}/env\ncase "$*" in *"-ngl 0"*) exec ${LLAMA_SERVER} "$@";; esac\necho "error: out of device memory" >&2; exit 1`,
    );
    await embed(box);
    expect(box.said()).toMatch(/Using the CPU.*out of device memory/);
    expect((await box.status())?.models).toMatchObject([{ engine: "llama-server", gpuAllowed: false }]);
    expect(readFileSync(join(box.dir, "env"), "utf8")).not.toMatch(/LLAMA_ARG|secret/);
    expect(readFileSync(join(box.dir, "env"), "utf8")).toContain("GGML_METAL_DEVICES=0");
  });
});

describe("a llama-server that cannot start", () => {
  const NO_GOMP =
    'echo "llama-server: error while loading shared libraries: libgomp.so.1: cannot open shared object file" >&2; exit 127';

  test.each([
    {
      name: "lacks libgomp",
      body: NO_GOMP,
      error: { code: "missing-library", fix: expect.stringContaining("apt install libgomp1") },
    },
    {
      name: "hangs",
      body: "exec sleep 600",
      error: { code: "engine-failed", message: expect.stringContaining("not ready after 1 s") },
    },
  ])("is named when it $name", async ({ body, error }) => {
    await using box = modelBox({ engine: "llama-server", "llama_server.start_seconds": 1, "host.gpu": false });
    useScript(box, `echo $$ > ${box.dir}/pid\n${body}`);
    expect(await failureOf(embed(box))).toMatchObject(error);
    expect(isRunning(Number(readFileSync(join(box.dir, "pid"), "utf8")))).toBe(false);
  });

  test("gives way to the built-in engine unless it was demanded", async () => {
    await using box = modelBox();
    useScript(box, NO_GOMP);
    expect(await embed(box)).toHaveLength(1);
    expect(box.said()).toMatch(/built-in engine.*libgomp/);
  });
});

describe("installing llama-server", () => {
  /** Serves an archive laid out like an official build. */
  function mirror(box: Box, body: string, change = (archive: Uint8Array) => archive) {
    const folder = dirname(script(join(box.dir, "build/llama-b1/llama-server"), body));
    writeFileSync(join(folder, "libllama.so.0.1"), "library");
    symlinkSync("libllama.so.0.1", join(folder, "libllama.so.0"));
    const archive = Bun.spawnSync(["tar", "czf", "-", "llama-b1"], { cwd: dirname(folder) }).stdout;
    const paths: string[] = [];
    const server = Bun.serve({
      hostname: "127.0.0.1",
      port: 0,
      fetch(request) {
        paths.push(new URL(request.url).pathname);
        return new Response(change(archive));
      },
    });
    box.config.settings["llama_server.mirror"] = server.url.href;
    box.config.settings["llama_server.release"] = `b1:${Bun.SHA256.hash(archive, "hex")}`;
    return { paths, [Symbol.dispose]: () => void server.stop(true) };
  }

  test("keeps links and modes, fetches once, and comes after the setting and the PATH", async () => {
    await using box = modelBox();
    using site = mirror(box, "echo ran");
    box.config.env.PATH = join(box.dir, "path");
    expect(findServer(box.config)).toBeNull();
    const [program] = await Promise.all([installServer(box), installServer(box)]);
    expect(site.paths).toEqual([expect.stringMatching(/^\/b1\/llama-b1-bin-(ubuntu|macos)-\w+\.tar\.gz$/)]);
    expect(Bun.spawnSync([program]).stdout.toString()).toBe("ran\n");
    expect(readlinkSync(join(dirname(program), "libllama.so.0"))).toBe("libllama.so.0.1");
    expect(findServer(box.config)).toBe(program);
    const onPath = script(join(box.dir, "path/llama-server"), "");
    expect(findServer(box.config)).toBe(onPath);
    useScript(box, "");
    expect(findServer(box.config)).toBe(join(box.dir, "llama-server"));
  });

  test("keeps nothing of an archive with the wrong checksum", async () => {
    await using box = modelBox();
    using _site = mirror(box, "", (archive) => archive.subarray(0, 100));
    expect(await failureOf(installServer(box))).toMatchObject({
      code: "download-failed",
      fix: expect.stringContaining("llama_server.mirror"),
    });
    expect(readdirSync(join(box.home, "bin"))).toEqual(["llama-b1.lock"]);
  });

  test.skipIf(!LLAMA_SERVER)("happens by itself when the settings need it", async () => {
    await using box = modelBox({ engine: "llama-server" });
    using _site = mirror(box, `exec ${LLAMA_SERVER} "$@"`);
    await embed(box);
    expect(existsSync(join(box.home, "bin/llama-b1/llama-server"))).toBe(true);
    expect((await box.status())?.models).toMatchObject([{ engine: "llama-server" }]);
  });
});
