import { expect, test } from "bun:test";
import { catalogue, REFERENCE, renderReference } from "../../scripts/write-reference.ts";
import { GLOBAL_FLAGS } from "../../src/cli/args.ts";

test("docs/commands.md matches the commands (bun scripts/write-reference.ts)", async () => {
  expect(await Bun.file(REFERENCE).text()).toBe(await renderReference());
});

test.each(catalogue.names)("%s has examples, and flags that hide no other", async (name) => {
  const { examples, flags } = await catalogue.load(name);
  expect(examples.length).toBeGreaterThan(0);
  const all = [...Object.entries(flags), ...Object.entries(GLOBAL_FLAGS)];
  const spellings = all.flatMap(([long, { short }]) => (short ? [long, short] : [long]));
  expect(spellings).toEqual([...new Set(spellings)]);
});
