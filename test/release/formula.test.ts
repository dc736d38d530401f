import { expect, test } from "bun:test";
import { join } from "node:path";
import { formula } from "../../scripts/packaging/formula.ts";
import { sandbox } from "../support/sandbox.ts";
import { succeed } from "./release-folder.ts";

test.skipIf(!Bun.which("ruby")).each([
  {
    built: ["darwin-arm64", "linux-amd64", "linux-arm64"],
    loaded: ["darwin-arm64 arm64", "darwin-arm64 arm64", "linux-arm64", "linux-amd64"],
  },
  {
    built: ["linux-amd64"],
    loaded: ["linux-amd64 linux", "linux-amd64 linux", "linux-amd64 x86_64", "linux-amd64 x86_64"],
  },
])(
  "a formula of $built has an address on every platform, and installs only where it runs",
  async ({ built, loaded }) => {
    const downloads = built.map((platform) => ({ platform, name: platform, url: platform, sha256: "0" }));
    await using box = sandbox({ "brain.rb": formula("https://example.com", downloads) });
    const printed = await succeed(["ruby", join(import.meta.dir, "brew.rb"), join(box.notes, "brain.rb")]);
    expect(printed.match(/(?<=^\S+ ).*/gm)).toEqual(loaded);
  },
);
