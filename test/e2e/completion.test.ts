import { expect, test } from "bun:test";
import { existsSync } from "node:fs";
import { dirname } from "node:path";
import { BINARY, sandbox } from "../support/sandbox.ts";
import { inTerminal, KEYS } from "../support/terminal.ts";

const SHELLS = [
  { shell: "bash", args: ["--norc"], setUp: 'eval "$(brain completion bash)"' },
  { shell: "zsh", args: ["-f"], setUp: "autoload compinit; compinit -u -D; source <(brain completion zsh)" },
  { shell: "fish", args: ["--no-config"], setUp: "set fish_autosuggestion_enabled 0; brain completion fish | source" },
];

for (const { shell, args, setUp } of SHELLS) {
  const program = Bun.which(shell);
  test.skipIf(!program)(`${shell} completes commands, flags, collections and files`, async () => {
    await using box = sandbox({ "a.md": "tea" }, { PATH: `${dirname(BINARY)}:/usr/bin:/bin` });
    await box.run(["add", "notes", "--name", "kitchen", "--no-embed"]);
    await using screen = inTerminal(box, args, { program: program!, columns: 200 });
    screen.emulator.onData(screen.type);
    await screen.waitFor(/\S/);
    screen.type(`${setUp}; echo ready | tr r R${KEYS.enter}`);
    await screen.waitFor(/Ready\n+\S/);
    screen.type(`brain fil${KEYS.tab}--coll${KEYS.tab}ki${KEYS.tab}--config notes/a${KEYS.tab}`);
    await screen.waitFor("brain files --collection kitchen --config notes/a.md");
    expect(screen.text()).not.toMatch(/not found|error/i);
  });
}

test("completing creates nothing", async () => {
  await using box = sandbox();
  const next = async (...words: string[]) =>
    (await box.json(["completion", "--next", "--", ...words])).candidates.map(({ value }) => value);
  expect(await next("files", "-c", "")).toEqual([]);
  expect(await next("--json", "history", "b")).toEqual(["browse"]);
  expect(existsSync(box.home)).toBe(false);
});
