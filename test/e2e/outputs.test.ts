import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { sandbox } from "../support/sandbox.ts";

const NOTE = "# Boiler\n\nThe boiler warranty ends in March.\n";

test.each([
  ["ask", ["txt", "md"]],
  ["ask --dry-run", ["txt", "md"]],
  ["search", ["txt", "md", "csv"]],
  ["compare --models extractive", ["txt", "md", "csv"]],
])("what %s saves among the notes is no evidence, and replaces no note", async (command, extensions) => {
  await using box = sandbox({ "boiler.md": NOTE });
  await box.run(["add", "notes", "--no-embed"]);
  const save = (name: string) => box.run([...command.split(" "), "boiler warranty", "--output", `notes/${name}`]);
  for (const extension of [...extensions, "md"]) expect((await save(`out.${extension}`)).code).toBe(0);
  expect(await save("boiler.md")).toMatchObject({ code: 1, stderr: expect.stringContaining("is there already") });
  expect(readFileSync(join(box.notes, "boiler.md"), "utf8")).toBe(NOTE);
  expect(await box.json(["index"])).toMatchObject({ files: 1 });
});

test("map takes no topic from a yes-or-no field", async () => {
  await using box = sandbox({ "boiler.md": `---\ndraft: true\n---\n${NOTE}` });
  await box.run(["add", "notes", "--no-embed"]);
  const [{ topics }] = (await box.json(["map"])).folders;
  expect(topics).toContain("boiler");
  expect(topics).not.toContain("true");
});
