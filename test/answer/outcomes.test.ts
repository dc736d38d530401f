/** An outcome keeps to its own matter, follows it under a new name, and leads with what was asked for. */
import { expect, test } from "bun:test";
import { describeBothWays } from "../support/both-ways.ts";
import { library, OTHER_NOTES } from "../support/library.ts";
import { hasShared, ROOT, SHARED } from "../support/sandbox.ts";

const meeting = (items: Record<string, string[]>): string =>
  `# Allotment society\n\n${Object.entries(items)
    .map(([title, lines]) => `## ${title}\n\n${lines.map((line) => `- ${line}`).join("\n")}`)
    .join("\n\n")}`;

const NOTES = {
  ...OTHER_NOTES,
  "society/2022-01-10.md": meeting({
    "Open day budget": ["Una asks for 900.", "Left for next time."],
    Treasurer: ["Vic is stepping down, so we need someone new."],
  }),
  "society/2022-02-07.md": meeting({
    "Open day budget": ["Agreed to spend 650."],
    Treasurer: ["Wanda and Yusuf might stand.", "No decision yet."],
  }),
  "society/2022-03-07.md": meeting({
    "Open day stalls": ["Should we have a plant stall?", "Decided on a plant stall and a tea tent."],
    "Election of officers": ["Yusuf was confirmed, nine votes to four."],
  }),
  "society/2022-04-04.md": meeting({ Water: ["The trough by the gate leaks."] }),
  "diary/2022-05-02.md": "Slate or felt for the roof?",
  "diary/2022-05-09.md": "We decided on felt for the roof.",
  "diary/2022-06-20.md": "The roof is done.",
  "tagebuch/2022-05-09.md": "Wir haben uns beim Zaun für Lärche entschieden.",
  "tagebuch/2022-06-20.md": "Der Zaun ist endlich fertig, und wir sind müde.",
};

describeBothWays(NOTES, (brain, embed) => {
  test.each([
    ["what did we decide about the open day budget", "spend 650"],
    ["what did we decide about the open day stalls", "tea tent"],
    ["what was the outcome for the treasurer", "Yusuf was confirmed"],
    ["What did we decide on the roof?", "decided on felt"],
    ["what is the status of the roof", "The roof is done"],
    ["Was haben wir beim Zaun entschieden?", "Lärche"],
  ])("%p leads with %p", async (question, lead) => {
    expect((await brain.ask(question)).quotes![0]!.text).toContain(lead);
  });

  test("the finished work follows its decision", async () => {
    expect((await brain.ask("What did we decide on the roof?")).answer).toMatch(/Since then:\s+- .*The roof is done/);
  });

  test("a decision under a heading that names the subject is sure", async () => {
    await using examples = await library({}, { embed, folder: `${ROOT}/examples` });
    const { evidence, quotes } = await examples.ask("what did we decide about authentication");
    expect([evidence, quotes![0]!.text]).toEqual(["strong", expect.stringContaining("passkeys")]);
  });

  test("a later musing does not lead in the decision's place", async () => {
    await using examples = await library({}, { embed, folder: `${ROOT}/examples` });
    const { quotes } = await examples.ask("What did the team decide about passkeys?");
    expect(quotes![0]!.text).toContain("decided to replace password login");
  });
});

const PROJECTS = {
  ...OTHER_NOTES,
  "boat.md": [
    "# Boat refit",
    "## 2023-01-09\nThe mast is aluminium. We asked Okonjo and Halvard for a price.",
    "## 2023-02-06\nChose Okonjo as the rigger. The sails will be tanbark.",
    "## 2023-03-13\nGoing with cork for the deck.",
    "## 2023-04-17\nOkonjo cancelled. Hired Halvard instead.",
  ].join("\n\n"),
  "shed.md": [
    "# Shed build",
    "## 2023-01-10\n- Larch for the cladding, I think.\n- Borrowed a trestle from Ines, who has a big workshop.",
    "## 2023-02-14\n- Decided to return the trestle, I think it wobbles.",
    "## 2023-03-01\n- Swept the floor, I think for the last time.",
  ].join("\n\n"),
  "choir.md": [
    "# Choir",
    "## 2023-01-12\nDecided on a fee of 5 pounds a week.",
    "## 2023-02-09\nLearned two rounds.",
    "## 2023-05-04\nScrapped the fee, as the hall is free now.",
  ].join("\n\n"),
};

describeBothWays(PROJECTS, (brain) => {
  test.each([
    ["what did we decide about the boat sails", "tanbark"],
    ["what did we decide about the boat mast", "aluminium"],
    ["what did we decide about the boat rigger", "Hired Halvard"],
    ["what did we decide about the shed cladding", "Larch"],
    ["who is the rigger", "Hired Halvard"],
    ["what is the choir fee", "Scrapped the fee"],
    ["what are the boat's sails like", "tanbark"],
    ["what was the choir fee in January 2023", "5 pounds"],
  ])("in a project's log, %p leads with %p", async (question, lead) => {
    expect((await brain.ask(question)).quotes![0]!.text).toContain(lead);
  });
});

test.skipIf(!hasShared)("among real minutes, a later item with part of the subject does not lead", async () => {
  await using brain = await library({}, { folder: `${SHARED}/more-notes/council` });
  expect((await brain.ask("what did we decide about the all-hands budget")).quotes![0]!.text).toContain("100k");
});
