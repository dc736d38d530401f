import { afterAll, beforeAll, describe, expect, test } from "bun:test";
import { chmodSync, copyFileSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { VERSION } from "../../src/platform/version.ts";
import { blocksTestedBy } from "../docs/blocks.ts";
import { BINARY, MODELS, sandbox, writeFiles } from "../support/sandbox.ts";
import { buildRelease, PLATFORM, spawn, succeed } from "./release-folder.ts";

const NOBODY = 65534;
const IS_ROOT = process.getuid?.() === 0;
const OLD_BINARY = "#!/bin/sh\necho brain 0.3.9\n";
const ARCHIVE = `brain-${PLATFORM}.tar.gz`;

type Fault = (name: string, file: Bun.BunFile) => Response | Promise<Response> | undefined;

describe.skipIf(!PLATFORM || !Bun.which("curl"))("curl | sh", () => {
  let release: Awaited<ReturnType<typeof buildRelease>>;
  beforeAll(async () => {
    release = await buildRelease("--platform", PLATFORM!);
  }, 600_000);
  afterAll(() => release[Symbol.dispose]());

  /** Somebody who is not root, with an old brain in `prefix/`, and a server that holds the release. */
  async function user(options: { fault?: Fault; programs?: Record<string, string> } = {}) {
    const box = sandbox({ "a.md": "The cat sleeps on the sofa." }, { BRAIN_MODELS_DIR: "", BRAIN_OFFLINE: "1" });
    const server = Bun.serve({
      hostname: "127.0.0.1",
      port: 0,
      async fetch(request) {
        const name = new URL(request.url).pathname.slice(1);
        const file = Bun.file(join(release.folder, name));
        return (await options.fault?.(name, file)) ?? new Response(file);
      },
    });
    const programs = Object.entries(options.programs ?? {}).map(([name, body]) => [
      `fake/${name}`,
      `#!/bin/sh\n${body}\n`,
    ]);
    const executables = { "prefix/bin/brain": OLD_BINARY, ...Object.fromEntries(programs) };
    writeFiles(box.dir, executables);
    for (const path of Object.keys(executables)) chmodSync(join(box.dir, path), 0o755);
    const own = async () => IS_ROOT && succeed(["chown", "-R", `${NOBODY}:${NOBODY}`, box.dir]);
    await own();
    const bin = join(box.dir, "prefix/bin");
    const base = { ...box.env, TMPDIR: box.dir, PATH: `${box.dir}/fake:${bin}:/usr/bin:/bin:/usr/sbin` };
    const sh = (script: string, env = {}) =>
      spawn(["sh", "-c", script], {
        cwd: box.dir,
        env: { ...base, ...env },
        ...(IS_ROOT && { uid: NOBODY, gid: NOBODY }),
      });
    const install = (env = {}) =>
      sh(`curl -fsSL ${server.url}install.sh | sh`, {
        BRAIN_RELEASE_URL: server.url.href,
        BRAIN_PREFIX: join(box.dir, "prefix"),
        ...env,
      });
    return {
      ...box,
      ...{ bin, sh, install, own, url: server.url.origin },
      async [Symbol.asyncDispose]() {
        await server.stop(true);
        await box[Symbol.asyncDispose]();
      },
    };
  }

  // Where this user may write to /usr/local/bin, the default would really install there.
  const mayWriteSystem = !IS_ROOT && Bun.spawnSync(["test", "-w", "/usr/local/bin"]).success;
  test.skipIf(mayWriteSystem)(
    "a fresh install goes to ~/.local/bin, warns about the PATH and runs doctor",
    async () => {
      await using me = await user();
      const { code, stdout, stderr } = await me.install({ BRAIN_PREFIX: "", BRAIN_VERSION: `v${VERSION}` });
      expect([code, stderr]).toEqual([0, expect.stringContaining(`${me.dir}/.local/bin is not on your PATH`)]);
      expect(stdout).toMatch(/embedder/i);
      expect(stdout.match(/^(warn|fail) +\w+/gm)).toEqual([expect.stringContaining("collections")]);
      expect((await me.sh("id -u; ~/.local/bin/brain --version")).stdout).toMatch(
        new RegExp(`^[1-9]\\d*\nbrain ${VERSION}\n$`),
      );
      expect(readdirSync(join(me.dir, ".local/bin"))).toEqual(["brain"]);
    },
  );

  test("an upgrade under a running host replaces the host, and keeps the index", async () => {
    await using primer = sandbox({ "a.md": "Fetches the embedder, if no test has yet." });
    await primer.run(["add", primer.notes]);
    await using me = await user();
    const model = readdirSync(MODELS).find((name) => /^all-MiniLM.*\.safetensors$/.test(name))!;
    mkdirSync(join(me.home, "models"), { recursive: true });
    copyFileSync(join(MODELS, model), join(me.home, "models", model));
    copyFileSync(BINARY, join(me.bin, "brain"));
    await me.own();
    const host = async () => JSON.parse((await me.sh("brain host status --json")).stdout);
    await me.sh("brain add notes");
    const before = await host();
    expect(await me.install()).toMatchObject({ code: 0, stderr: expect.not.stringContaining("warning") });
    expect((await me.sh("brain search --retrieval vector kitten napping on a couch")).stdout).toContain("a.md");
    const after = await host();
    expect([before.running, after.running, after.pid === before.pid]).toEqual([true, true, false]);
    // An ended process may linger as a zombie where nothing reaps orphans.
    while (/^\s*[^Z\s]/.test((await spawn(["ps", "-o", "stat=", "-p", `${before.pid}`])).stdout)) await Bun.sleep(20);
  });

  const onArchive =
    (respond: (file: Bun.BunFile) => Response | Promise<Response>): Fault =>
    (name, file) =>
      name === ARCHIVE ? respond(file) : undefined;
  const uname = (system: string, machine: string) => `[ "$1" = -s ] && echo ${system} || echo ${machine}`;
  const linux = uname("Linux", "x86_64");
  const wrongSum: Fault = (name) =>
    name === "checksums.txt" ? new Response(`${"0".repeat(64)}  ${ARCHIVE}\r\n`) : undefined;

  test.each<{ name: string; says: string; fault?: Fault; programs?: Record<string, string>; env?: object }>([
    { name: "a wrong checksum", fault: wrongSum, says: "does not match its checksum" },
    { name: "half an archive", fault: onArchive((file) => new Response(file.slice(0, 1e6))), says: "checksum" },
    { name: "a missing archive", fault: onArchive(() => new Response("", { status: 404 })), says: "downloaded" },
    {
      name: "a portal's page",
      fault: (name) => (name === "install.sh" ? undefined : new Response("<html>")),
      says: "does not list",
    },
    { name: "a full disk", programs: { tar: "exit 2" }, says: "could not be unpacked" },
    { name: "another version", env: { BRAIN_VERSION: "0.0.1" }, says: "not version 0.0.1" },
    { name: "no address", env: { BRAIN_RELEASE_URL: "" }, says: "BRAIN_RELEASE_URL" },
    { name: "a folder of somebody else's", env: { BRAIN_PREFIX: "/dev/null" }, says: "cannot be written" },
    { name: "Linux on 32 bits", programs: { uname: uname("Linux", "armv7l") }, says: "no build for Linux on armv7l" },
    {
      name: "a release without the archive for Linux on arm64",
      programs: { uname: uname("Linux", "aarch64") },
      fault: (name) => (name === "brain-linux-arm64.tar.gz" ? new Response("", { status: 404 }) : undefined),
      says: "brain-linux-arm64.tar.gz could not be downloaded",
    },
    {
      name: "an Intel Mac",
      programs: { uname: uname("Darwin", "x86_64"), sysctl: "echo 0" },
      says: "no build for Darwin",
    },
    { name: "musl", programs: { uname: linux, ldd: "echo musl libc >&2; exit 1" }, says: "musl" },
  ])("$name leaves the old binary in place", async ({ says, env, ...options }) => {
    // Once the project has an address, the installer would go to it.
    if (says === "BRAIN_RELEASE_URL") options.fault = withoutRepository;
    await using me = await user(options);
    expect(await me.install(env)).toMatchObject({ code: 1, stderr: expect.stringContaining(says) });
    expect([readdirSync(me.bin), readFileSync(join(me.bin, "brain"), "utf8")]).toEqual([["brain"], OLD_BINARY]);
  });

  const withoutRepository: Fault = async (_name, file) =>
    new Response((await file.text()).replace(/^REPOSITORY=.*$/m, 'REPOSITORY=""'));

  test("a connection that breaks in mid-download leaves the old binary in place", async () => {
    const sums = readFileSync(join(release.folder, "checksums.txt"), "utf8");
    const reply = (request: string) =>
      `HTTP/1.1 200 OK\r\nContent-Length: ${request.includes("checksums") ? sums.length : 1e6}\r\n\r\n${sums}`;
    using server = Bun.listen({
      hostname: "127.0.0.1",
      port: 0,
      socket: { data: (socket, request) => void socket.end(reply(request.toString())) },
    });
    await using me = await user();
    const { code, stderr } = await me.install({ BRAIN_RELEASE_URL: `http://127.0.0.1:${server.port}` });
    expect([code, stderr]).toEqual([1, expect.stringContaining(`${ARCHIVE} could not be downloaded in full`)]);
    expect([readdirSync(me.bin), readFileSync(join(me.bin, "brain"), "utf8")]).toEqual([["brain"], OLD_BINARY]);
  });

  test("an installer that is itself cut short does nothing", async () => {
    await using me = await user({ fault: async (_name, file) => new Response((await file.text()).slice(0, -4)) });
    expect((await me.install()).stderr).not.toContain("Downloading");
    expect(readFileSync(join(me.bin, "brain"), "utf8")).toBe(OLD_BINARY);
  });

  test.each(blocksTestedBy(import.meta.path))("the docs' `%s` installs it", async (script) => {
    await using me = await user();
    mkdirSync(join(me.dir, "dist"));
    symlinkSync(release.folder, join(me.dir, "dist/release"));
    const { code, stderr } = await me.sh(script, { URL: me.url, BRAIN_PREFIX: join(me.dir, "prefix") });
    expect([code, (await me.sh("brain --version")).stdout], stderr).toEqual([0, `brain ${VERSION}\n`]);
  });

  test("a folder on disk serves as a release, and a brain that shadows the new one is named", async () => {
    await using me = await user({ programs: { brain: "echo old" } });
    const { code, stderr } = await me.install({ BRAIN_RELEASE_URL: release.folder });
    expect([code, stderr]).toEqual([0, expect.stringContaining("fake/brain comes first on your PATH")]);
    expect((await me.sh("prefix/bin/brain upgrade")).stdout).toContain(`BRAIN_PREFIX=${me.dir}/prefix`);
  });

  test.skipIf(!Bun.which("ruby"))("the formula installs the archive's files, and its own test passes", async () => {
    await using box = sandbox();
    const formula = join(release.folder, "brain.rb");
    expect(await succeed(["ruby", "-wc", formula])).toBe("Syntax OK\n");
    await succeed([Bun.which("ruby")!, join(import.meta.dir, "brew.rb"), formula, box.dir], { env: box.env });
    expect([...new Bun.Glob("**").scanSync(join(box.dir, "prefix"))].sort()).toEqual([
      ...["bash_completion/brain", "bin/brain", "doc/THIRD-PARTY-LICENSES.txt"],
      ...["fish_completion/brain.fish", "man1/brain.1", "zsh_completion/_brain"],
    ]);
  });

  test("the licences name what is bundled, directly or not", () => {
    const licences = readFileSync(join(release.folder, "THIRD-PARTY-LICENSES.txt"), "utf8");
    for (const part of ["JavaScriptCore", "llama.cpp", "onnxruntime", "preact", "sqlite-vec", "openai", "@clack/core"])
      expect(licences).toContain(part);
  });
});
