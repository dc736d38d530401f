import { afterAll, beforeAll, describe, expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { applyFiling } from "../../src/curate/apply.ts";
import type { FilingOptions } from "../../src/curate/filing.ts";
import { proposeFiling } from "../../src/curate/propose.ts";
import { dayOf } from "../../src/language/days.ts";
import { dateFromPath } from "../../src/language/path-dates.ts";
import { TUNED } from "../fixtures/near-misses.ts";
import { vault } from "../graph/vault.ts";
import { POSTGRES_BIN, type Postgres, startPostgres } from "../support/postgres.ts";
import { mockProvider } from "../support/provider-mocks.ts";
import { seeded } from "../support/random.ts";
import type { Files } from "../support/sandbox.ts";
import { fileRemarks } from "./remarks.ts";

const TODAY = dayOf(Date.now());
const INSULIN = "Gave the cat her insulin.";

function minutesIn(folder: string, heading = "# Council\n\n"): Files {
  const days = ["2024-05-03", "2024-05-17", "2024-05-31", "2024-06-14", "2024-06-28", "2024-07-12"];
  return Object.fromEntries(days.map((day) => [`${folder}${day}.md`, `${heading}The grant budget was discussed.\n`]));
}

for (const store of ["SQLite", "Postgres"]) {
  describe.skipIf(store === "Postgres" && !POSTGRES_BIN)(`on ${store}`, () => {
    let postgres: Postgres | undefined;
    let vaults = 0;
    beforeAll(async () => {
      if (store === "Postgres") postgres = await startPostgres();
    });
    afterAll(() => postgres?.[Symbol.asyncDispose]());
    /** An empty store for each vault. */
    async function env(): Promise<Record<string, string>> {
      if (!postgres) return {};
      const database = `vault${vaults++}`;
      await postgres.admin("postgres", `CREATE DATABASE ${database} OWNER team`);
      await postgres.admin(database, "CREATE EXTENSION vector");
      return { BRAIN_DATABASE_URL: postgres.urlOf("team", database) };
    }

    async function notes(files: Files, more: Record<string, string> = {}) {
      const box = await vault(files, { ...(await env()), ...more });
      const file = async (text: string, { name, ...options }: FilingOptions & { name?: string } = {}) => {
        const proposal = await proposeFiling(box.workspace, { text, name }, options);
        await applyFiling(box.workspace, proposal);
        return { ...proposal, content: readFileSync(join(box.notes, proposal.path), "utf8") };
      };
      return { ...box, file };
    }

    test("near misses are new notes, and most remarks that name their subject reach it", async () => {
      const { guessed, right, wrong } = await fileRemarks(TUNED, await env());
      expect([...guessed, ...wrong]).toEqual([]);
      // The rules were tuned on these 20, so the floor only guards against a loss.
      expect(right.length).toBeGreaterThanOrEqual(15);
    });

    test("what belongs to a person is another subject, though their note mentions it", async () => {
      await using box = await notes({
        "Clara.md": "# Clara\n\nClara is afraid of thunder. She has a pony. Her birthday is in May.\n",
        "Karl.md": "# Karl\n\nKarl geht jeden Tag zum Arzt. Sein Bruder wohnt in der Stadt.\n",
      });
      for (const line of [
        "Clara's pony is afraid of thunder.",
        "Karls Bruder ist auch in der Stadt und geht zu dem Arzt.",
      ])
        expect((await box.file(line)).path).toStartWith("Inbox/");
      expect((await box.file("Clara's birthday is on a Sunday.")).path).toBe("Clara.md");
      expect((await box.file("Karl wohnt auch in der Stadt und geht um 9 zu dem Arzt.")).path).toBe("Karl.md");
    });

    test("a new note's name has none of its secrets", async () => {
      await using box = await notes({ "garden.md": "Slugs ate the lettuce.\n" });
      for (const text of ["The shed password is Rake77x", "# Studio PIN: 7781\n\nIt opens the side door."]) {
        const { path, content } = await box.file(text);
        expect([/77/.test(path), /shed password|studio pin/i.test(path), /77/.test(content)]).toEqual([
          false,
          true,
          true,
        ]);
      }
    });

    test("a line that an old daily note has is written in today's, as often as it happens", async () => {
      await using box = await notes({ "Daily/2024-03-02.md": `Sunny.\n\n${INSULIN}\n` });
      expect(await box.file(INSULIN)).toMatchObject({ path: `Daily/${TODAY}.md`, content: `${INSULIN}\n` });
      expect((await box.file(INSULIN)).content).toBe(`${INSULIN}\n\n${INSULIN}\n`);
    });

    test("a state that an old daily note has is written once for today", async () => {
      await using box = await notes({ "Daily/2024-03-02.md": "Sunny.\n\nMy knee is sore.\n" });
      expect((await box.file("My knee is sore.")).path).toBe(`Daily/${TODAY}.md`);
      expect(await box.file("My knee is sore.")).toMatchObject({ action: "repeat", path: `Daily/${TODAY}.md` });
    });

    test.each([
      ["Took 50 mg.\n", `\n${TODAY}: Took 50 mg.\n`],
      ["# Pills\n\n- Took 50 mg.\n", `- ${TODAY}: Took 50 mg.\n`],
      ["# Pills\n\n## 2024-03-02\n\nTook 50 mg.\n", `\n## ${TODAY}\n\nTook 50 mg.\n`],
      ["# Pills\n\n### 2024-03-02\n\n- Took 25 mg.\n", `\n### ${TODAY}\n\n- Took 50 mg.\n`],
      [`# Pills\n\n## ${TODAY}\n\nTook 50 mg.\n`, "\nTook 50 mg.\n"],
    ])("a dose sent into %j is written for today", async (before, added) => {
      await using box = await notes({ "pills.md": before });
      expect((await box.file("Took 50 mg.", { into: "pills.md" })).content).toBe(before + added);
    });

    test("an event that an undated log has is kept, and a sentence of a story is a repeat", async () => {
      const story = "The clinic opened in spring. It moved soon after.\n";
      await using box = await notes({ "pills.md": "- Took 50 mg.\n", "story.md": story });
      const entry = `${TODAY}: Took 50 mg.\n`;
      expect(await box.file("Took 50 mg.", { plain: true })).toMatchObject({
        path: "Inbox/took 50 mg.md",
        content: entry,
      });
      expect((await box.file("Took 50 mg.")).added).toEndWith(entry);
      expect((await box.file("The clinic opened in spring.")).action).toBe("repeat");
    });

    test.each([
      ["under minutes/", minutesIn("minutes/sync/")],
      ["in a folder of any name", minutesIn("board/", "")],
      ["at the top", minutesIn("")],
      ["in folders by year", { ...minutesIn("board/2024/"), "board/about.md": "The grant budget is ours.\n" }],
    ])("nothing undated joins minutes %s", async (_, files) => {
      await using box = await notes(files);
      const minutes = Object.keys(files).filter((path) => dateFromPath(path));
      for (const [text, name] of [
        ["We should revisit the grant budget."],
        ["The grant budget was discussed."],
        ["The grant budget was discussed too briefly.", "Thought"],
        ["# Grants\n\nThe grant budget was discussed at length."],
        ["TODO ask about the grant budget"],
      ]) {
        const { action, path } = await box.file(text, { name });
        expect(action).toBe("new");
        expect(minutes.map((each) => join(each, ".."))).not.toContain(join(path, ".."));
        if (!text.startsWith("TODO"))
          expect([path, dateFromPath(path)]).toEqual([expect.stringMatching(/^inbox\//i), null]);
      }
    });

    test("minutes with a date of their own join the others, and a remark sent there gets no date", async () => {
      await using box = await notes(minutesIn("minutes/"));
      const text = "---\ndate: 2024-07-26\n---\n# Council\n\nThe grant budget was approved.";
      expect((await box.file(text)).path).toBe("minutes/2024-07-26.md");
      expect(dateFromPath((await box.file("Ask about grants.", { folder: "minutes" })).path)).toBeNull();
    });

    test("an empty inbox is found, and a remark that is like a private note is private there", async () => {
      const files = { "00 Inbox/.keep": "", "diary/feud.md": "I owe the plumber money.", "tea.md": "Green tea." };
      await using box = await notes(files, { BRAIN_PRIVATE_PATHS: "diary" });
      expect((await box.file("Zebras cannot be tamed.")).content).not.toContain("private");
      expect(await box.file("The plumber wants his money.")).toMatchObject({
        path: expect.stringMatching(/^00 Inbox\//),
        content: expect.stringContaining("private: true"),
      });
    });
  });
}

test("whatever is said of somebody else, in whatever form, stays out of a person's note", async () => {
  await using box = await vault(TUNED.notes);
  const { pick } = seeded(27);
  const others = ["Maria", "zoltan", "Nkechi", "the baby", "my boss", "Anna's son", "Anna Lind", "Pixel", "our dog"];
  const sayings = ["is allergic to peanuts", "lives in Leeds", "reacts to penicillin", "had a birthday on 4 May"];
  const frames = ["%.", "Anna says %.", "Like Anna, %.", "Anna is well, but %.", "Anna called. %.", "%, Anna said."];
  for (let round = 0; round < 150; round++) {
    const text = pick(frames).replace("%", `${pick(others)} ${pick(sayings)}`);
    expect([text, (await proposeFiling(box.workspace, { text })).action]).toEqual([text, "new"]);
  }
});

const FORM =
  "\n\nThis form is kept for the school trip, and is shown to the nurse.\n\nRenew it at the start of each year.\n";

test.each([
  ["two notes of one name", { "a/budget.md": "It is 5k.", "b/budget.md": "It is 9k." }, "The budget is 7k."],
  ["a namesake", { "a.md": "# Allergies\n\nJonas is allergic to nuts." }, "# Allergies\n\nMaria is allergic to nuts."],
  ["a template", { "a.md": `Anna cannot eat nuts.${FORM}` }, `Maria cannot eat fish.${FORM}`],
  [
    "a titled template",
    { "a.md": `# Form\n\nAnna cannot eat nuts.${FORM}` },
    `# Form\n\nMaria cannot eat fish.${FORM}`,
  ],
  ["minutes' title", { "2024-05-03.md": "# Standup\n\nThe release is late." }, "# Standup\n\nThe release is out."],
  ["minutes' name", { "standup.md": "---\ndate: 2024-05-03\n---\n# Standup\n\nAll well." }, "The standup is too long."],
  ["German", { "Heizung.md": "Die Heizung wird im Mai gewartet." }, "Die Heizung im Büro wird im Mai gewartet."],
  ["Chinese", { "安娜.md": "安娜对花生过敏。" }, "安娜的弟弟对花生过敏。"],
])("nothing is added on the strength of %s", async (_, files, text) => {
  await using box = await vault(files);
  expect((await proposeFiling(box.workspace, { text })).action).toBe("new");
});

test.each([
  ["Maria is allergic to peanuts.", "append", "new"],
  ["Maria is allergic to peanuts.", "repeat", "new"],
  ["Anna cannot eat peanuts.", "new", "new"],
  ["Anna cannot eat peanuts.", "repeat", "repeat"],
  ["Anna reacted to peanuts.", "repeat", "append"],
])("of %j a model says %s, and it is %s", async (text, said, action) => {
  using mock = mockProvider(JSON.stringify({ action: said, note: 1 }));
  await using box = await vault(TUNED.notes, mock.env.anthropic);
  expect(await proposeFiling(box.workspace, { text })).toMatchObject({ action, decidedBy: "model" });
});
