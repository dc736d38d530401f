import { expect, test } from "bun:test";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { sandbox, writeFiles } from "../support/sandbox.ts";
import { inTerminal, KEYS, SANE } from "../support/terminal.ts";

const saved = (question: string, answer: string, day: number) =>
  `# ${question}\n\n> **Date:** 2026-04-${day} 09:30:00\n> **Mode:** ask\n\n---\n\n${answer}\n\n---\n\n## Sources\n\n- notes/a.md (87%)\n`;

function withHistory() {
  const box = sandbox();
  writeFiles(join(box.home, "history"), {
    "2026-04-11_09-30-00_why-postgres.md": saved("Why Postgres?", "Because of **row locks**.", 11),
    "2026-04-12_09-30-00_token-lifetime.md": saved("Token lifetime?", `${"Fifteen minutes.\n".repeat(60)}The end.`, 12),
    "2026-04-13_09-30-00_odd.md": saved("Odd \x1b[2J one", "Bell \x07.", 13),
  });
  return Object.assign(box, { left: () => readdirSync(join(box.home, "history")).length });
}

test("list, search, view, rm and path", async () => {
  await using box = withHistory();
  const out = async (...args: string[]) => (await box.run(["history", ...args])).stdout;
  expect(await out("-n", "2")).toBe("1  2026-04-13 09:30  Odd ␛[2J one\n2  2026-04-12 09:30  Token lifetime?\n");
  expect(await out("search", "row", "locks")).toBe("3  2026-04-11 09:30  Why Postgres?\n");
  expect(await out("view", "postgres")).toBe(saved("Why Postgres?", "Because of **row locks**.", 11));
  expect(await out("path")).toBe(`${join(box.home, "history")}\n`);
  expect(await box.run(["history", "rm", "1", "9"])).toMatchObject({ code: 1, stdout: "" });
  await out("rm", "1", "2");
  expect((await box.json(["history"])).entries).toMatchObject([{ id: 1, question: "Why Postgres?" }]);
  expect(await box.run(["history", "veiw"])).toMatchObject({ code: 2, stderr: expect.stringContaining('mean "view"') });
  expect((await box.run(["history", "browse"])).code).toBe(2);
});

test("browse filters, searches, reads and deletes", async () => {
  await using box = withHistory();
  await using screen = inTerminal(box, ["history", "browse"]);
  await screen.waitFor("3 answers");
  screen.type("/pstgrs");
  await screen.waitFor(/pstgrs +1 of 3\n› 3 .*Why Postgres/);
  screen.type(KEYS.enter);
  await screen.waitFor(/Because of row locks.\n\nSources\n +87% notes\/a.md/);
  screen.type(KEYS.escape);
  await screen.waitFor("1 of 3");
  screen.type(KEYS.escape);
  await screen.waitFor("3 answers");
  screen.type(`ffifteen${KEYS.enter}G`);
  await screen.waitFor("The end.");
  screen.type("d");
  await screen.waitFor("Delete? y/n  Token lifetime?");
  screen.type("n");
  await screen.waitFor("scroll");
  expect(box.left()).toBe(3);
  screen.type("dy");
  await screen.waitFor("Nothing matches.");
  expect(box.left()).toBe(2);
  screen.type("q");
  expect([await screen.exited(), screen.state(), screen.text()]).toEqual([0, SANE, ""]);
});

test.each(["escape", "ctrlC", "SIGTERM"])("browse follows a resize, and %s leaves the terminal sound", async (way) => {
  await using box = withHistory();
  await using screen = inTerminal(box, ["history", "browse"]);
  await screen.waitFor("2026-04-12 09:30  Token");
  screen.resize(40, 10);
  await screen.waitFor(/^History 3 answers\n› 1 {2}04-13 {2}Odd ␛\[2J one\n.*\n.*\n{6}⏎ read.*$/);
  if (way === "SIGTERM") screen.kill(way);
  else screen.type(KEYS[way]);
  await screen.exited();
  expect(screen.state()).toEqual(SANE);
});
