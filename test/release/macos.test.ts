import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { inspectBuild } from "../../scripts/packaging/inspect.ts";
import { platformOf, signatureFault } from "../../scripts/packaging/native-file.ts";
import { BINARY, sandbox } from "../support/sandbox.ts";
import { buildRelease, RELEASE_TESTS, succeed } from "./release-folder.ts";

test.skipIf(!RELEASE_TESTS)(
  "the macOS binary is for arm64 and signed, and one changed byte would be noticed",
  async () => {
    using release = await buildRelease("--platform", "darwin-arm64");
    expect(release.log).toContain("every signature matches");
    await succeed(["tar", "-xzf", "brain-darwin-arm64.tar.gz", "brain"], { cwd: release.folder });
    const binary = readFileSync(join(release.folder, "brain"));
    expect([platformOf(binary), signatureFault(binary)]).toEqual(["darwin-arm64", null]);
    binary[binary.length >> 1]! ^= 1;
    expect(signatureFault(binary)).toMatch(/^page \d+ does not match/);
  },
  600_000,
);

test("a binary of the wrong platform, or without its parts, cannot be released", async () => {
  await using box = sandbox({ "left-out.wasm": crypto.randomUUID() });
  await expect(inspectBuild("darwin-x64", BINARY, box.notes)).rejects.toThrow(
    /left-out\.wasm is not embedded; llama-addon\.node is missing; onnxruntime_binding\.node is missing; brain is for/,
  );
});
