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

const TABLES = {
  ...OTHER_NOTES,
  "spending.md": [
    "# Spending\n\n| What | Date | Amount |\n|---|---|---|",
    "| Haircut | 2021-02-03 | 20 |\n| Skating gloves | 2021-02-20 | 35 |\n| Haircut | 2021-05-11 | 20 |\n| Haircut | 2021-05-30 | 22 |",
  ].join("\n"),
  "car.md":
    "# Car\n\n- 2020-10-01: changed the tyres\n- 2021-11-05: changed the tyres again\n- The tyres are insured until 2024-01-01",
  "people.md": "# People\n\n| Name | Born |\n|---|---|\n| Imre | 1970-06-01 |\n| Jo | 1981-01-09 |",
  "journal/2021-01-15.md": "Had a haircut, and lunch with Imre.",
  "journal/2021-03-06.md": "Went skating on the lake.",
  "journal/2021-03-13.md": "Skating again, and fell twice.",
  "journal/2021-06-01.md": "Must pay the window cleaner.",
  "journal/2021-06-08.md": "Pay came in late.",
  "journal/2021-06-22.md": "Pay rise!",
  "shelf.md": "# Novels read\n\n- Emma, Austen\n- Kim, Kipling\n- Persuasion, Austen\n- Nostromo, Conrad",
};

describeBothWays(TABLES, (brain) => {
  test.each([
    ["how many times did I have a haircut", /^4 entries/],
    ["how many times did I have a haircut in May 2021", /^2 entries/],
    ["how many times did I go skating", /^2 notes .*\(1 more mentions/],
    ["when did I last have a haircut", /^The last entry .* 2021-05-30:/],
    ["when did I last change the tyres", /^The last entry .* 2021-11-05:/],
    ["when did I first mention Imre", /^The first entry .* 2021-01-15:/],
  ])("a row or item with its own date is an entry: %p", async (question, opening) => {
    expect((await brain.ask(question)).answer).toMatch(opening);
  });

  test("a line with only the commoner word of the subject is not counted", async () => {
    const { answer } = await brain.ask("how many haircut sessions did I pay for", { anyway: true });
    expect(answer).toStartWith("4 entries");
    expect(answer).not.toContain("Pay rise");
  });

  test("the items that a name leaves out are not shown beside the others", async () => {
    const { answer } = await brain.ask("list the gloomy novels by Austen that I read");
    expect(answer).toStartWith("2 of 4 items");
    expect(answer).not.toContain("Kipling");
  });
});
