import { expect, test } from "bun:test";
import { split as slack } from "../../src/formats/messengers/slack.ts";
import { split as telegram } from "../../src/formats/messengers/telegram.ts";
import { split as whatsapp } from "../../src/formats/messengers/whatsapp.ts";
import { split as calendar } from "../../src/formats/organiser/icalendar.ts";
import { split as cards } from "../../src/formats/organiser/vcard.ts";
import { seeded } from "../support/random.ts";
import { itemsOf } from "./items.ts";

type Random = ReturnType<typeof seeded>;

const SEEDS = 400;
const words = (all: string) => all.split(" ");
const NOISE = [
  ...words('word 🌱 字 : ; , \\ " = - 1 # ``` ~ | < > [ ] \u200e __proto__'),
  " ",
  "\n",
  "\r\n",
  "\n\n",
  "\n ",
];
const soup = (random: Random, pieces: string[], most: number) =>
  Array.from({ length: random.int(most) }, () => random.pick(random.int(3) ? pieces : NOISE)).join("");

/** Tables with a format's own keys, and values of every type under any of them. */
function tree(random: Random, keys: string[], values: string[], depth = 4): unknown {
  const some = (most: number) => Array.from({ length: random.int(most) }, () => tree(random, keys, values, depth - 1));
  const kind = depth === 4 ? 0 : depth === 0 ? 2 + random.int(4) : random.int(6);
  if (kind === 0) return Object.fromEntries(some(12).map((value) => [random.pick(keys), value]));
  if (kind === 1) return some(4);
  return kind === 2
    ? random.pick([null, true, 0, 1, -1e99])
    : kind === 3
      ? soup(random, values, 8)
      : random.pick(values);
}

function messages(random: Random, usual: object, keys: string, values: string) {
  return Array.from({ length: 4 }, () => ({ ...usual, ...(tree(random, words(keys), words(values)) as object) }));
}

function lines(random: Random, names: string, values: string) {
  const parameters = words(
    ";TZID=Europe/Oslo ;TZID=Z ;VALUE=DATE ;QUOTED-PRINTABLE ;CHARSET=x ;CELL ;TYPE=a,b ;CN= ;;",
  );
  const line = () => `${random.pick(words(names))}${soup(random, parameters, 2)}:${soup(random, words(values), 4)}\n`;
  return Array.from({ length: random.int(25) }, line).join("");
}

const TIMES =
  "20240412 20240412T130000 20240412T130000Z 99999999T999999 00000101 P1D -PT9999999999H +0100 FREQ=YEARLY FREQ=SECONDLY ;BYDAY=-1SU ;BYMONTH=2 ;BYMONTHDAY=31 ;BYSETPOS=0 ;UNTIL=2 ;COUNT=-1 CANCELLED <br> =C3 =";
const ENTRY =
  "SUMMARY UID DTSTART DTEND DUE DURATION RRULE RRULE EXDATE RDATE RECURRENCE-ID STATUS SEQUENCE DESCRIPTION ATTENDEE";

const FILES = {
  whatsapp: [
    whatsapp,
    (random: Random) =>
      `14/03/2023, 09:12 - Bo: ${soup(random, ["\n14/03/2023, 09:12 - ", "\n31/31/99, 0:00 pm - ", "\n١/٢/١٤٠١, 1:00 م - ", "Bo: ", "# ", "\n---", "- [ ] "], 40)}`,
  ],
  slack: [
    slack,
    (random: Random) =>
      messages(
        random,
        { type: "message", text: "Hi", ts: "1709632800.1" },
        "type type text ts thread_ts user subtype blocks elements rows fields attachments files file message original user_profile comment style",
        "rich_text rich_text_section rich_text_list table section mrkdwn text user image message_changed message_deleted 1709632800.1 <@U1> <#C1|a> <!date^1|x> <a|b>",
      ),
  ],
  telegram: [
    telegram,
    (random: Random) => ({
      messages: messages(
        random,
        { id: 1, type: "message", date: "2024-03-05T10:00:00", text: "Hi" },
        "id type date text text from action reply_to_message_id poll answers todo_list members items file media_type location_information contact_information",
        "service topic_created text_link pre blockquote strikethrough audio_file 2024-13-45T99:99",
      ),
    }),
  ],
  calendar: [
    calendar,
    (random: Random) =>
      [
        "BEGIN:VCALENDAR\nBEGIN:VTIMEZONE\nTZID:Z\nBEGIN:STANDARD\nDTSTART:19700101T000000\nTZOFFSETFROM:+0100\nTZOFFSETTO:+0100\n",
        lines(random, "RRULE RDATE DTSTART", TIMES).slice(0, random.int(99)),
        "\nEND:VTIMEZONE\n",
        ...["VEVENT", "VEVENT", "VTODO"].map(
          (name) => `BEGIN:${name}\nUID:1\n${lines(random, ENTRY, TIMES)}END:${name}\n`,
        ),
      ].join(""),
  ],
  cards: [
    cards,
    (random: Random) =>
      `BEGIN:VCARD\n${lines(random, "FN N TEL ADR a.TEL a.X-ABLabel BDAY NOTE PHOTO MEMBER UID X-ANDROID-CUSTOM BEGIN END constructor", "VCARD Ann +44 7700900456 --1399 1604-03-09 =C3 = /relation;a;99 constructor")}`,
  ],
} as const;

test.each(Object.entries(FILES))("a random file of %s gives sound items", async (_, [split, write]) => {
  let seen = 0;
  for (let seed = 0; seed < SEEDS; seed++) {
    const file = write(seeded(seed));
    const items = await itemsOf(split, file).catch((error) => expect({ seed, file, error }).toBeUndefined());
    for (const { text, blocks, date, title } of items.filter((item) => item.text !== undefined)) {
      const isSound =
        !/undefined|NaN|\[object/.test(text + title) &&
        /^(?:\d{4}-\d\d-\d\d)?$/.test(date ?? "") &&
        blocks.every(({ start, end }, at) => start >= (blocks[at - 1]?.end ?? 0) && end <= text.length);
      if (!isSound) expect({ seed, file, text, date }).toBeUndefined();
      seen++;
    }
  }
  expect(seen).toBeGreaterThan(SEEDS / 2);
});
