import { expect, test } from "bun:test";
import { indexed } from "../indexing/support.ts";

test("a word is found inside a compound, and after an escape in JSON", async () => {
  await using brain = await indexed(
    {
      "end.md": "Der Beitrag für die Zahnversicherung ist mit der Post gekommen.",
      "middle.md": "Der Reiseversicherungsschein ist in der Mappe und nicht im Auto.",
      "own.md": "Die Versicherung hat sich noch nicht bei mir gemeldet.",
      "nl.md": "De sleutel van het fietsenhok ligt bij de buren, maar niet op de kast.",
      "en.md": "The carpet is in the hall and it is red.",
      "data.json": '{"list": "Buy:\\nquinces\\tand C:\\\\notes"}',
    },
    { mask: ["*"] },
  );
  expect(await brain.found("Versicherung")).toEqual(["end.md", "middle.md", "own.md"]);
  expect((await brain.search("Versicherung")).hits[0].path).toBe("own.md");
  expect(await brain.found("fiets")).toEqual(["nl.md"]);
  expect(await brain.found("pet")).toEqual([]);
  expect(await brain.found("quinces")).toEqual(["data.json"]);
  expect(await brain.found("notes")).toEqual(["data.json"]);
});
