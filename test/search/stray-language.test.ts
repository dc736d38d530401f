import { expect, test } from "bun:test";
import { library } from "../support/library.ts";

test("one note in another language is found by its own endings, and lends no stems to the others", async () => {
  const others = Array.from({ length: 60 }, (_, at) => [`${at}.md`, `This is the note with the number ${at}.`]);
  await using brain = await library({
    ...Object.fromEntries(others),
    "gym.md": "I did all of the reps at the gym.",
    "casa.md": "Abbiamo deciso che le finestre della cucina non sono da cambiare, ma il tetto è vecchio.",
  });
  const found = async (query: string) =>
    (await brain.search(query, { retrieval: "keyword" })).hits.map(({ path }) => path);
  expect([await found("repair"), await found("finestra")]).toEqual([[], ["casa.md"]]);
});
