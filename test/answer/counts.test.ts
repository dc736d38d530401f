/** Counts of things that a list, a folder or a note's sections hold under the question's own name for them. */
import { expect, test } from "bun:test";
import { describeBothWays } from "../support/both-ways.ts";
import { OTHER_NOTES } from "../support/library.ts";

const NOTES = {
  ...OTHER_NOTES,
  "watched.md":
    "# Watched\n\n## 2021\n\n- Ran\n- Alien\n- Heat\n\n## 2022\n\n- Jaws\n\n## Want to watch\n\n- Fargo\n- Up",
  "wedding.md": "# Wedding\n\n## Speakers\n\n- Ann\n- Bo\n- Cy\n\n## Tables\n\nWe have hired 14 tables.",
  "cheeses.md":
    "# Cheeses to remember\n\n## Comté\n\nNutty.\n\n## Stilton\n\nSalty.\n\n## Brie\n\nMild.\n\n## Feta\n\nSharp.",
  "journal/2021-04-02.md": "Filmed the swans.",
  "journal/2021-04-09.md": "Bought cheese and bread.",
  "work/2021-04-05.md": "Planned the audit.",
};

describeBothWays(NOTES, (brain) => {
  test.each([
    ["how many films did I watch in 2021", "3 items in watched.md"],
    ["how many speakers are there at the wedding", "3 items in wedding.md"],
    ["how many cheeses have I recorded", "4 items in cheeses.md"],
    ["how many journal entries did I write in April 2021", "2 notes in journal/"],
    ["how many entries did I write in April 2021", "3 notes"],
  ])("%p opens with %p", async (question, opening) => {
    expect((await brain.ask(question)).answer).toStartWith(opening);
  });

  test("a figure that a note states is quoted, and not counted", async () => {
    expect((await brain.ask("how many tables did we hire for the wedding")).quotes![0]!.text).toContain("14 tables");
  });
});
