import { expect, test } from "bun:test";
import { join } from "node:path";
import { manPage } from "../../scripts/packaging/man-page.ts";
import { catalogue } from "../../scripts/write-reference.ts";
import { ROOT, sandbox } from "../support/sandbox.ts";
import { spawn } from "./release-folder.ts";

const CLEAN = { code: 0, stdout: "", stderr: "" };

test.skipIf(!Bun.which("shellcheck"))("the installer and the release scripts are clean under shellcheck", async () => {
  const scripts = ["install.sh", "scripts/release", "scripts/packaging/smoke.sh"];
  expect(await spawn(["shellcheck", "-x", ...scripts], { cwd: ROOT })).toEqual(CLEAN);
});

test.skipIf(!Bun.which("actionlint"))(
  "the workflows, and the one for a team's notes, are clean under actionlint",
  async () => {
    const example = /```yaml\n(.*?)```/s.exec(await Bun.file(join(ROOT, "docs/install.md")).text())![1]!;
    await using box = sandbox({ "notes.yml": example });
    const workflows = [...new Bun.Glob("*.yml").scanSync({ cwd: join(ROOT, ".github/workflows"), absolute: true })];
    expect(await spawn(["actionlint", ...workflows, join(box.notes, "notes.yml")], { cwd: ROOT })).toEqual(CLEAN);
  },
);

test.skipIf(!Bun.which("groff"))("the man page typesets without a warning, and has every command", async () => {
  await using box = sandbox({ "brain.1": await manPage(catalogue) });
  const { stdout, ...rest } = await spawn(["groff", "-man", "-ww", "-Tutf8", "-P-cbou", join(box.notes, "brain.1")]);
  expect(rest).toEqual({ code: 0, stderr: "" });
  for (const name of catalogue.names) expect(stdout).toContain(`brain ${name}`);
});
