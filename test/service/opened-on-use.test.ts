import { expect, test } from "bun:test";
import { BrainError } from "../../src/errors.ts";
import { openedOnUse } from "../../src/service/tools/opened-on-use.ts";

test("when the tools cannot be opened, the user is told why once, and the model is told no path", async () => {
  const notices: unknown[] = [];
  const message = "/home/pia/.brain/data/default.db is damaged.";
  const toolbox = openedOnUse({ notify: (notice) => void notices.push(notice) }, [], async () => {
    throw new BrainError("data-damaged", { message });
  });
  expect(notices).toEqual([]);
  for (const name of ["search", "read"] as const)
    await expect(toolbox.run(name, {})).rejects.toMatchObject({ code: "data-damaged", message: "… is damaged." });
  expect(notices).toEqual([{ type: "warning", message: expect.stringContaining(message) }]);
});
