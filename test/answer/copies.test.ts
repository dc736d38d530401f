import { describe, expect, test } from "bun:test";
import { cpSync, rmSync } from "node:fs";
import { join } from "node:path";
import { addSource } from "../../src/indexing/sources.ts";
import { library, OTHER_NOTES } from "../support/library.ts";
import { mockProvider } from "../support/provider-mocks.ts";
import { sandbox } from "../support/sandbox.ts";
import { eachStore } from "../support/stores.ts";

const BOILER = "# Boiler\n\nThe boiler is serviced by Hallam Heating.\n";
const QUESTION = "Who services the boiler?";

describe.each(eachStore())("on $name", (store) => {
  test("a copy on a drive that is away does not push out the note that is here", async () => {
    using mock = mockProvider("Hallam Heating services the boiler [boiler.md].");
    const env = { ...mock.env.anthropic, ...(await store.env()) };
    await using brain = await library({ ...OTHER_NOTES, "boiler.md": BOILER }, { env });
    const backup = join(brain.box.dir, "backup");
    cpSync(brain.box.notes, backup, { recursive: true });
    await addSource(brain.workspace, backup, { embed: false });
    rmSync(backup, { recursive: true });
    expect(await brain.ask(QUESTION)).toMatchObject({
      status: "answered",
      sources: [{ collection: "notes", path: "boiler.md" }],
    });
    expect(brain.notices).toContainEqual(
      expect.objectContaining({ message: expect.stringContaining('"backup" were withheld') }),
    );
    expect(await brain.ask(QUESTION, { collections: ["backup"] })).toMatchObject({ status: "not-found", sources: [] });
  });

  test("the owner who is quoted a note from a drive that is away is not told that it was withheld", async () => {
    await using box = sandbox({ "boiler.md": BOILER });
    const env = await store.env();
    await box.run(["add", box.notes, "--no-embed"], { env });
    rmSync(box.notes, { recursive: true });
    const { stdout, stderr } = await box.run(["ask", QUESTION], { env });
    expect(stdout).toContain("Hallam Heating");
    expect(stderr).toContain("served as last indexed");
    expect(stderr).not.toContain("withheld");
  });

  test.each([
    ["a", "b"],
    ["b", "a"],
  ])("nor does a copy that was rewritten and waits to be indexed: %s", async (rewritten, kept) => {
    const env = { BRAIN_FRESH_BUDGET_MS: "0", ...(await store.env()) };
    await using brain = await library({ ...OTHER_NOTES, "a/boiler.md": BOILER, "b/boiler.md": BOILER }, { env });
    await Bun.write(join(brain.box.notes, rewritten, "boiler.md"), "# Boiler\n\nMoved.\n");
    const { status, sources, pending } = await brain.ask(QUESTION);
    expect(pending.files).toBeGreaterThan(0);
    expect({ status, sources }).toMatchObject({ status: "answered", sources: [{ path: `${kept}/boiler.md` }] });
  });
});
