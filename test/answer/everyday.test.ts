/** A personal vault's traps: plans that were dropped or never carried out, and lists with conditions. */
import { expect, test } from "bun:test";
import { describeBothWays } from "../support/both-ways.ts";
import { OTHER_NOTES } from "../support/library.ts";

const DIARY = {
  "2024-01-08": "I want to try rowing this spring.",
  "2024-02-05": "Decided to move the shop to Etsy. The market stall is too cold.",
  "2024-02-19": "Abandoned the Etsy idea. The fees are silly.",
  "2024-04-06": "Rowing with Olga on the canal. Never been so wet.",
  "2024-05-04": "Skipped rowing, bad back.",
  "2024-06-01": "Rowing again, to the lock and back, though I should rest.",
  "2024-07-10": "Offer from Halcyon for the studio job.",
  "2024-07-17": "Turned Halcyon down.",
  "2024-09-14": "Need to book rowing for October.",
  "2024-09-20": "No rowing for months now.",
  "2024-10-01": "Repotted the fig.",
};
const NOTES = {
  ...OTHER_NOTES,
  ...Object.fromEntries(Object.entries(DIARY).map(([day, text]) => [`diary/${day}.md`, text])),
  "roof.md": `# Roof

## 2024-03-02

Decided on slate for the porch. We chose Tilewright as the roofer.

## 2024-03-30

Tilewright has retired. Hired Gable & Sons.

## 2024-04-20

Slate is too heavy, so we ordered shingles for the porch.`,
  "novels.md": `# Novels read

## 2022

- Emma, Austen
- Ulysses, Joyce

## 2024

- Persuasion, Austen
- Kim, Kipling
- Nostromo, Conrad

## To buy

- Dracula, Stoker
- Ivanhoe, Scott`,
  "films.md": "# Films\n\n## 2023\n\n- Ran\n- Alien\n\n## 2024\n\n- Heat\n\n## Want to watch\n\n- Jaws\n- Fargo",
  "club.md": `# Club

## 2024-02-01

### Clubhouse

Agreed to rent from Brackwater.

## 2024-03-01

### Clubhouse

The members rejected the lease. We will share the scout hut.`,
  "van.md": "# Van\n\nInsured with Norvik, renews in April, excess 300 pounds.",
  "concerts.md":
    "# Concerts\n\n| Date | Band |\n|---|---|\n| 2023-11-02 | Low |\n| 2024-10-09 | Can |\n| 2024-01-10 | Yes |",
  "chores.md": "# Garden chores\n\n- [x] Rake\n- [ ] Prune\n- [ ] Weed\n- [x] Mow\n- [ ] Sow",
  "kit.md": "# Sailing kit list\n\n## Deck\n\n- Rope\n- Fender\n\n## Galley\n\n- Kettle\n- Mugs\n- Matches",
  ...Object.fromEntries(Array.from({ length: 14 }, (_, at) => [`knots/knot${at}.md`, `Make a loop of ${at} turns.`])),
};

describeBothWays(NOTES, (brain) => {
  const answer = async (question: string, more = {}) => (await brain.ask(question, more)).answer;
  const firstLine = async (question: string) => (await answer(question)).split("\n")[0];

  test.each([
    ["what did I decide about the shop", "Abandoned the Etsy idea"],
    ["what did we decide on the porch", "shingles"],
    ["who did we choose as the roofer in the end", "Gable"],
    ["what was decided about Brackwater", "scout hut"],
    ["what did I decide about the Halcyon offer", "Turned Halcyon down"],
  ])("%p leads with what overruled the plan", async (question, lead) => {
    expect(await firstLine(question)).toContain(lead);
  });

  test.each([
    ["how many novels have I read", "5 items in novels.md"],
    ["how many novels did I read in 2024", "3 items in novels.md"],
    ["how many novels did I read in 2023", "0 items in novels.md are of 2023. Its lists are of 2022, 2024."],
    ["list all the novels by Austen I have read", "2 of 5 items in novels.md (with “Austen”)"],
    ["list all the concerts in 2024", "2 of 3 rows in concerts.md"],
    ["list all the garden chores that are left", "3 of 5 items in chores.md (open)"],
    ["list the garden chores that I have not done", "3 of 5 items in chores.md (open)"],
    ["how many films have I watched", "3 items in films.md"],
    ["how many things are on the sailing kit list", "5 items in kit.md"],
    ["what was the last novel I read", "The last of 5 items in novels.md, of 2024"],
    ["how many times did I go rowing", "2 notes in diary/ mention “rowing”, 2024-04-06 to 2024-06-01"],
    ["how many notes mention rowing", "6 notes in diary/"],
    ["how many diary entries in 2024 do not mention rowing", /^\d+ (notes|entries) .* without /],
    ["when did I first go rowing", "2024-04-06"],
    ["when did I last go rowing", "2024-06-01"],
    ["when did I last go rowing before June 2024", "2024-04-06"],
    ["when did I last mention rowing", "2024-09-20"],
    ["what did I work on most recently", "The latest entry is of 2024-10-01"],
  ])("%p opens with %p", async (question, opening) => {
    expect(await firstLine(question)).toMatch(opening);
  });

  test("a list that lacks a word of the question says so, and is not called strong", async () => {
    const { answer, evidence } = await brain.ask("list all the novels I ordered in 2024");
    expect([answer.includes("The list does not say “ordered”"), evidence]).toEqual([true, "thin"]);
  });

  test("a follow-up is quoted the last passage again where that has its answer", async () => {
    const question = "who is the van insured with";
    const turns = [{ question, answer: await answer(question) }];
    expect(await answer("and what's the excess?", { turns })).toContain("300 pounds");
  });

  test("an answer that goes by a name alone says so", async () => {
    expect(await brain.ask("when did I last see Olga")).toMatchObject({
      evidence: "thin",
      answer: expect.stringContaining("by the name alone"),
    });
  });

  test("a limit keeps the answer itself, and says that more is left", async () => {
    const text = await answer("when did I last go rowing", { limit: 1 });
    expect(text).toContain("to the lock and back");
    expect(text).toEndWith("`brain timeline rowing` shows more.");
  });
});
