import { expect, test } from "bun:test";
import { connect } from "node:net";
import { text } from "node:stream/consumers";
import { hostSocket } from "../../src/ipc/protocol.ts";
import { indexed } from "../support/few-notes.ts";
import { eventually } from "../support/models.ts";
import { BINARY } from "../support/sandbox.ts";
import { inTerminal } from "../support/terminal.ts";

test("a host's search is the command's own, also after the index is made anew", async () => {
  await using box = await indexed();
  await using _host = Bun.spawn([BINARY, "host"], { env: box.env });
  await eventually(async () => (await box.json(["host", "status"])).running);
  const both = async (...args: string[]) => {
    const hosted = await box.run(["search", ...args]);
    expect(await box.run(["search", ...args], { env: { BRAIN_SEARCH_IN_HOST: "0" } })).toEqual(hosted);
    return hosted;
  };
  expect((await both("budget", "--explain")).stdout).toContain("40,000 euros");
  for (const form of ["csv", "md", "files"]) await both("budget", "--format", form);
  expect((await both("budgte")).stderr).toContain('Searched for "budget"');
  expect((await both("zebra")).stdout).toBe("Nothing found.\n");
  expect((await both("budget", "-c", "nope")).code).toBe(1);
  for (const TERM of ["xterm", "dumb"]) {
    const shown = async (BRAIN_SEARCH_IN_HOST: string) => {
      await using terminal = inTerminal(box, ["search", "budget"], {
        columns: 37,
        env: { TERM, BRAIN_SEARCH_IN_HOST },
      });
      await terminal.exited();
      return terminal.text();
    };
    const hosted = await shown("1");
    expect([hosted, hosted.includes("budget")]).toEqual([await shown("0"), true]);
  }
  await box.run(["remove", "notes"]);
  await Bun.$`rm -r ${box.home}/indexes`;
  box.write({ "bread.md": "Rye needs more salt." });
  await box.run(["add", "notes", "--no-embed"]);
  expect((await both("salt", "--json")).stdout).toContain("Rye");
});

test("the host takes a plain search of its own build and zone, and leaves any other to the command", async () => {
  await using box = await indexed();
  await using _host = Bun.spawn([BINARY, "host"], { env: box.env });
  await eventually(async () => (await box.json(["host", "status"])).running);
  const relayed = async (changes: object) => {
    const display = { isTerminal: false, columns: null };
    const usual = {
      type: "relay",
      program: BINARY,
      build: null,
      argv: ["budget"],
      home: box.home,
      env: box.env,
      display,
    };
    const socket = connect(hostSocket(box.home));
    socket.write(`${JSON.stringify({ ...usual, ...changes })}\n`);
    return JSON.parse(await text(socket)).result?.output ?? null;
  };
  expect(await relayed({})).toBe((await box.run(["search", "budget"])).stdout);
  const onScreen = { display: { isTerminal: true, columns: 50 } };
  expect(await relayed(onScreen)).toContain("\x1b[");
  const plain = await relayed({ ...onScreen, env: { ...box.env, NO_COLOR: "1" } });
  expect(plain).not.toContain("\x1b[");
  expect(Math.max(...plain.split("\n").map((line) => line.length))).toBeLessThan(50);
  for (const changes of [
    { program: process.execPath },
    { env: { ...box.env, TZ: "Pacific/Chatham" } },
    { env: { ...box.env, BRAIN_CONFIG: "here.toml" } },
    { env: { ...box.env, BRAIN_SEARCH_IN_HOST: "0" } },
    { argv: ["budget", "--output", "hits.md"] },
    { argv: ["budget", "--rerank"] },
    { argv: [] },
  ]) {
    expect([changes, await relayed(changes)]).toEqual([changes, null]);
  }
  expect((await box.run(["search"], { stdin: "budget" })).stdout).toContain("40,000 euros");
  if (process.platform !== "linux") return;
  const full = Bun.spawn([BINARY, "search", "budget"], { env: box.env, stdout: Bun.file("/dev/full"), stderr: "pipe" });
  expect([await full.exited, await full.stderr.text()]).toEqual([1, expect.stringContaining("full")]);
});
