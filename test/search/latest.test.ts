import { expect, test } from "bun:test";
import { library, OTHER_NOTES } from "../support/library.ts";

test.each([
  [
    "Treffen",
    "Die Miete ist # Euro, und das ist die Miete.",
    "Miete: was ist der aktuelle Stand",
    "was war beim letzten Treffen",
  ],
  [
    "Réunion",
    "Le loyer est de # euros pour les bureaux.",
    "quel est le loyer actuel",
    "de quoi a-t-on parlé à la dernière réunion",
  ],
  ["Встреча", "Аренда стоит # рублей в месяц.", "сколько сейчас стоит аренда", "что было на последней встрече"],
  ["会议", "办公室的房租是#元。", "最新的房租是多少", "上次会议讨论了什么"],
  ["会議", "事務所の家賃は#円です。", "現在の家賃は", "前回の会議で何を話した"],
  ["회의", "사무실 월세는 #원입니다.", "현재 월세는", "지난번 회의에서 무엇을"],
])("the latest, and the last %s, is the newest note", async (title, text, latest, last) => {
  const note = (amount: string, more = "") => `# ${title}\n\n${text.replace("#", amount)}${more}`;
  await using brain = await library({
    ...OTHER_NOTES,
    "2023-01-10.md": note("700"),
    "2024-05-10.md": note("900", " (B2)"),
    "2023-09-10.md": note("800"),
  });
  expect([(await brain.paths(latest))[0], (await brain.paths(last))[0]]).toEqual(["2024-05-10.md", "2024-05-10.md"]);
});
