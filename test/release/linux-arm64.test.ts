import { expect, test } from "bun:test";
import { join } from "node:path";
import { ARM64_EMULATOR } from "../support/programs.ts";
import { ROOT, sandbox } from "../support/sandbox.ts";
import { eventually } from "../support/server.ts";
import { buildRelease, RELEASE_TESTS, succeed } from "./release-folder.ts";

// The steps of scripts/packaging/smoke.sh. That script needs a kernel which starts arm64 programs by itself.
test.skipIf(!RELEASE_TESTS || !ARM64_EMULATOR)(
  "the binary for Linux on arm64 indexes, embeds and answers under qemu",
  async () => {
    using release = await buildRelease("--platform", "linux-arm64");
    await succeed(["tar", "-xzf", "brain-linux-arm64.tar.gz", "brain"], { cwd: release.folder });
    await using box = sandbox({}, { BRAIN_PROVIDER: "extractive", BRAIN_TAKEOVER: "0" });
    const program = [...ARM64_EMULATOR!, join(release.folder, "brain")];
    const brain = async (...args: string[]) =>
      JSON.parse(await succeed([...program, "--json", ...args], { env: box.env }));
    // An emulated program cannot start another, so the host is started for it.
    await using _host = Bun.spawn([...program, "host"], { env: box.env, stdout: "ignore", stderr: "ignore" });
    await eventually(async () => (await brain("host", "status")).running);
    expect(await brain("add", join(ROOT, "examples"))).toMatchObject({ embedding: "done" });
    expect(await brain("doctor", "--require", "index,core,sqlite-vec,embedder")).toMatchObject({ ok: true });
    const { hits } = await brain("search", "--retrieval", "vector", "how people sign in");
    expect(hits.map(({ path }: { path: string }) => path)).toContain("session-tokens.md");
    expect(await brain("ask", "What did the team decide about authentication?")).toMatchObject({ status: "answered" });
  },
  900_000,
);
