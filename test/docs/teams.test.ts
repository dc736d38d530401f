/** The examples that need Postgres, run as they are written, but for the server's address. */
import { describe, expect, test } from "bun:test";
import { chmodSync } from "node:fs";
import { join } from "node:path";
import { spawn } from "../release/release-folder.ts";
import { POSTGRES_BIN, startPostgres } from "../support/postgres.ts";
import { writeFiles } from "../support/sandbox.ts";
import { machine, slowEmbedder } from "../support/team.ts";
import { blocksTestedBy } from "./blocks.ts";
import { LAUNCHER } from "./world.ts";

describe.skipIf(!POSTGRES_BIN)("the guide for teams", () => {
  test("followed from top to bottom, it leaves the local notes and the new ones in Postgres", async () => {
    await using postgres = await startPostgres();
    using embedder = slowEmbedder();
    await using box = machine("", { "tea.md": "Green tea likes cool water." }, embedder.env);
    writeFiles(box.dir, { "handbook/leave.md": "Holidays are thirty days.", "bin/brain": LAUNCHER });
    chmodSync(join(box.dir, "bin/brain"), 0o755);
    await box.run(["add", box.notes]);
    const script = blocksTestedBy(import.meta.path)
      .join("\n")
      .replace(/postgres(?:ql)?:\/\/\S+/g, postgres.url);
    const env = { ...box.env, PATH: `${box.dir}/bin:${box.env.PATH}` };
    const { code, stderr } = await spawn(["bash", "-e", "-c", script], { cwd: box.dir, env });
    expect(code, stderr).toBe(0);
    expect(await postgres.admin("brain", "SELECT path FROM brain_default.documents ORDER BY path")).toEqual([
      { path: "leave.md" },
      { path: "tea.md" },
    ]);
  });
});
