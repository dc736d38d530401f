/** No answer but a whole list or a long period has more than 400 words, however long the notes' lines and names are. */
import { expect, test } from "bun:test";
import { wordCount } from "../../src/document/segments.ts";
import { library } from "../support/library.ts";
import { seeded } from "../support/random.ts";

const LANGUAGES = {
  English: {
    words: "window ladder garden kettle letter market river candle bridge meadow pencil harbour the and with",
    said: ["We decided on the roof", "Maybe the roof", "We did not mend the roof", "The roof"],
    questions: {
      outcome: "what did we decide about the roof in the end",
      history: "how did the roof develop over time",
      first: "when did we first mend the roof",
      last: "when did we last mend the roof",
      count: "how many times did we mend the roof",
      list: "list everything about the roof",
      period: "what happened in January 2023",
    },
  },
  German: {
    words: "Fenster Leiter Garten Kessel Brief Markt Fluss Kerze Brücke Wiese Stift Hafen der und mit",
    said: ["Wir haben das Dach beschlossen", "Vielleicht das Dach", "Wir haben nicht das Dach", "Das Dach"],
    questions: {
      outcome: "Was haben wir am Ende zum Dach entschieden?",
      history: "Wie hat sich das Dach im Laufe der Zeit entwickelt?",
      first: "Wann waren wir zum ersten Mal auf dem Dach?",
      last: "Wann waren wir zuletzt auf dem Dach?",
      count: "Wie oft wurde das Dach erwähnt?",
      list: "Liste alles zum Dach auf",
      period: "Was ist im Januar 2023 passiert?",
    },
  },
  Russian: {
    words: "окно лестница сад чайник письмо рынок река свеча мост луг карандаш гавань и в на",
    said: ["Решили чинить крышу", "Может быть крыша", "Не чинили крышу", "Крыша"],
    questions: {
      outcome: "Что в итоге решили с крышей?",
      history: "Как развивалась история с крышей?",
      first: "Когда впервые чинили крышу?",
      last: "Когда в последний раз чинили крышу?",
      count: "Сколько раз упоминалась крыша?",
      list: "Перечисли всё про крышу",
      period: "Что произошло в январе 2023?",
    },
  },
  Japanese: {
    words: "窓を 梯子と 庭で 手紙の 市場に 川の 蝋燭と 橋を 牧場で 鉛筆の 港に GitHub 3",
    said: ["屋根に決定した", "屋根かもしれない", "屋根は直さなかった", "屋根"],
    questions: {
      outcome: "屋根の件は結局どうなった？",
      history: "屋根のこれまでの経緯を教えて",
      first: "最初に屋根に言及したのはいつ？",
      last: "最後に屋根に言及したのはいつ？",
      count: "屋根に言及したメモは何件ある？",
      list: "屋根について全部リストアップして",
      period: "2023年1月に何があった？",
    },
  },
};

test.each(
  Object.entries(LANGUAGES).flatMap(([name, language]) => [1, 2, 3].map((seed) => ({ name, seed, ...language }))),
)("in $name (seed $seed)", async ({ name, seed, words, said, questions }) => {
  const random = seeded(seed);
  const [space, stop] = name === "Japanese" ? ["", "。"] : [" ", "."];
  const oneOf = (all: string[]) => all[random.int(all.length)]!;
  const some = (most: number) =>
    Array.from({ length: 1 + random.int(most) }, () => oneOf(words.split(" "))).join(space);
  const line = () => `${oneOf(said)}${space}${some([70, 25, 8][seed - 1]!)}${stop}`;
  const section = () => `## ${some(14)}\n\n${Array.from({ length: 1 + random.int(3) }, line).join("\n\n")}`;
  const day = (at: number) => new Date(Date.UTC(2023, 0, 2 + 7 * at)).toISOString().slice(0, 10);
  await using brain = await library(
    Object.fromEntries(
      Array.from({ length: 45 }, (_, at) => [`${day(at)} ${some(6)}.md`, `${section()}\n\n${section()}`]),
    ),
  );
  for (const [kind, question] of Object.entries(questions)) {
    const { plan, answer, citations } = await brain.ask(question);
    const seen = { question, kind: plan!.kind as string, isCited: citations.length > 0 };
    expect({ ...seen, over: Math.max(0, wordCount(answer) - 400) }).toEqual({ question, kind, isCited: true, over: 0 });
  }
});
