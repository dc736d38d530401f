import { expect, test } from "bun:test";
import { loadConfig } from "../../src/config.ts";
import { callRunningHost } from "../../src/host/client.ts";
import { indexed } from "../support/few-notes.ts";
import { BINARY } from "../support/sandbox.ts";

test("a host's search is the command's own, also after the index is made anew", async () => {
  await using box = await indexed();
  await using _host = Bun.spawn([BINARY, "host"], { env: box.env });
  while (!(await box.json(["host", "status"])).running) await Bun.sleep(20);
  const both = async (...args: string[]) => {
    const hosted = await box.run(["search", ...args]);
    expect(await box.run(["search", ...args], { env: { BRAIN_SEARCH_IN_HOST: "0" } })).toEqual(hosted);
    return hosted;
  };
  expect((await both("budget", "--explain")).stdout).toContain("40,000 euros");
  expect((await both("budget", "-c", "nope")).code).toBe(1);
  await box.run(["remove", "notes"]);
  await Bun.$`rm -r ${box.home}/indexes`;
  box.write({ "bread.md": "Rye needs more salt." });
  await box.run(["add", "notes", "--no-embed"]);
  expect((await both("salt", "--json")).stdout).toContain("Rye");

  // This process is another build of the same release.
  const input = { query: "salt", options: {}, room: 0, zone: new Date().getTimezoneOffset(), build: "another" };
  expect(await callRunningHost({ config: loadConfig({ env: box.env }) }, "search", input)).toBeNull();
});
