import { expect, test } from "bun:test";
import { symlinkSync } from "node:fs";
import { cpus } from "node:os";
import { join } from "node:path";
import { ARM64_LIBRARIES, hasArm64Emulator } from "../support/programs.ts";
import { ROOT, sandbox } from "../support/sandbox.ts";
import { eventually } from "../support/server.ts";
import { buildRelease, RELEASE_TESTS, succeed } from "./release-folder.ts";

/** onnxruntime reads this as it loads, and crashes on the x86 one that qemu passes through. */
const CPU_INFO = cpus()
  .map((_, at) =>
    [
      `processor\t: ${at}\nFeatures\t: fp asimd aes crc32 atomics asimddp\nCPU implementer\t: 0x41`,
      "CPU architecture: 8\nCPU variant\t: 0x4\nCPU part\t: 0xd0c\nCPU revision\t: 1\n\n",
    ].join("\n"),
  )
  .join("");

// The steps of scripts/packaging/smoke.sh. That script needs a kernel which starts arm64 programs by itself.
test.skipIf(!RELEASE_TESTS || !hasArm64Emulator)(
  "the binary for Linux on arm64 indexes, embeds and answers under qemu",
  async () => {
    using release = await buildRelease("--platform", "linux-arm64");
    await succeed(["tar", "-xzf", "brain-linux-arm64.tar.gz", "brain"], { cwd: release.folder });
    await using box = sandbox({ "proc/cpuinfo": CPU_INFO }, { BRAIN_PROVIDER: "extractive", BRAIN_TAKEOVER: "0" });
    symlinkSync(ARM64_LIBRARIES, join(box.notes, "lib"));
    const program = ["qemu-aarch64", "-cpu", "neoverse-n1", "-L", box.notes, join(release.folder, "brain")];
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
