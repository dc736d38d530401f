import { describe, expect, test } from "bun:test";
import { split as calendar } from "../../src/formats/organiser/icalendar.ts";
import { split as cards } from "../../src/formats/organiser/vcard.ts";
import { indexed, read } from "../indexing/support.ts";
import { vault } from "../privacy/support.ts";
import { seeded } from "../support/random.ts";
import { mail } from "./builders.ts";
import { itemsOf } from "./items.ts";

const wrap = (name: string, ...lines: string[]) => [`BEGIN:${name}`, ...lines, `END:${name}`].join("\r\n");
const event = (...lines: string[]) => wrap("VEVENT", "UID:1", "SUMMARY:Gym", ...lines);
const entries = (...parts: string[]) => itemsOf(calendar, wrap("VCALENDAR", ...parts));
const BERLIN = "TZID=Europe/Berlin";
const OUTLOOK = wrap(
  "VTIMEZONE",
  "TZID:W. Europe Standard Time",
  wrap(
    "STANDARD",
    "DTSTART:16010101T030000",
    "TZOFFSETFROM:+0200",
    "TZOFFSETTO:+0100",
    "RRULE:FREQ=YEARLY;BYDAY=-1SU;BYMONTH=10",
  ),
  wrap(
    "DAYLIGHT",
    "DTSTART:16010101T020000",
    "TZOFFSETFROM:+0100",
    "TZOFFSETTO:+0200",
    "RRULE:FREQ=YEARLY;BYDAY=-1SU;BYMONTH=3",
  ),
);

describe("a calendar", () => {
  test.each([
    ["DTSTART:20240412T130000Z|DTEND:20240412T140000Z", "Friday 2024-04-12, 13:00 to 14:00 (UTC)"],
    ["DTSTART:20240412T130000", "Friday 2024-04-12, 13:00"],
    ["DTSTART;VALUE=DATE:20240412|DTEND;VALUE=DATE:20240413", "Friday 2024-04-12, all day"],
    ["DTSTART:20240412|DURATION:P3D", "Friday 2024-04-12 to Sunday 2024-04-14, all day"],
    [`DTSTART;${BERLIN}:20240331T013000|DURATION:PT1H`, "Sunday 2024-03-31, 01:30 to 03:30 (Europe/Berlin)"],
    [
      `DTSTART;${BERLIN}:20240412T230000|DTEND;TZID=Asia/Tokyo:20240413T190000`,
      "Friday 2024-04-12, 23:00 (Europe/Berlin) to Saturday 2024-04-13, 19:00 (Asia/Tokyo)",
    ],
    ['DTSTART;TZID="(UTC+01:00) Rome; Oslo":20240412T130000', "Friday 2024-04-12, 13:00 ((UTC+01:00) Rome; Oslo)"],
    ["DTSTART;TZID=/mozilla.org/20070129_1/Europe/Oslo:20240412T130000", "Friday 2024-04-12, 13:00 (Europe/Oslo)"],
  ])("tells the time of %s", async (lines, when) => {
    expect(await entries(event(...lines.split("|")))).toMatchObject([{ text: `Event: Gym; When: ${when}` }]);
  });

  test("a time in UTC is told in the calendar's zone, and has that zone's day", async () => {
    expect(await entries("X-WR-TIMEZONE:Asia/Tokyo", event("DTSTART:20240412T220000Z"))).toMatchObject([
      { date: "2024-04-13", text: "Event: Gym; When: Saturday 2024-04-13, 07:00 (Asia/Tokyo)" },
    ]);
  });

  test.each([
    ["FREQ=DAILY;COUNT=5", "every day, 5 times"],
    ["FREQ=WEEKLY", "every week on Friday"],
    [
      "FREQ=WEEKLY;INTERVAL=2;BYDAY=MO,TH;UNTIL=20240627T215959Z",
      "every 2 weeks on Monday and Thursday, until 2024-06-27",
    ],
    ["FREQ=WEEKLY;UNTIL=20240628T105959Z", "every week on Friday, until 2024-06-27"],
    ["FREQ=WEEKLY;BYDAY=MO,TU,WE,TH,FR;", "every week on weekdays"],
    ["FREQ=MONTHLY", "every month on the 12th day"],
    ["FREQ=MONTHLY;BYDAY=2FR", "every month on the 2nd Friday"],
    ["FREQ=MONTHLY;BYDAY=FR;BYSETPOS=2", "every month on the 2nd Friday"],
    ["FREQ=MONTHLY;BYDAY=MO,TU,WE,TH,FR;BYSETPOS=-1", "every month on the last weekday"],
    ["FREQ=MONTHLY;BYMONTHDAY=1,-1", "every month on the 1st and last day"],
    ["FREQ=MONTHLY;BYDAY=FR;BYMONTHDAY=13", "every month on the 13th day if it is a Friday"],
    ["FREQ=YEARLY", "every year on the 12th day of April"],
    ["FREQ=YEARLY;BYMONTH=11;BYDAY=4TH", "every year on the 4th Thursday of November"],
    ["FREQ=DAILY;BYHOUR=8,20;BYMINUTE=30", "every day at 08:30 and 20:30"],
  ])("says %s in words", async (rule, words) => {
    const [{ text }] = await entries(event(`DTSTART;${BERLIN}:20240412T130000`, `RRULE:${rule}`));
    expect(text.split("Repeats: ")[1]).toBe(words);
  });

  test("a series names its exceptions in its own zone, and each change is an entry", async () => {
    const zone = "TZID=W. Europe Standard Time";
    const all = await entries(
      OUTLOOK,
      event(`DTSTART;${zone}:20240412T003000`, "RRULE:FREQ=WEEKLY", "EXDATE:20240418T223000Z", "CLASS:PRIVATE"),
      wrap("VEVENT", "UID:1", `RECURRENCE-ID;${zone}:20240426T003000`, `DTSTART;${zone}:20240427T090000`),
      event(`RECURRENCE-ID;${zone}:20240503T003000`, "STATUS:CANCELLED"),
    );
    expect(all[0].text).toEndWith(
      "Except on: 2024-04-19, 2024-04-26 (moved to Saturday 2024-04-27, 09:00), 2024-05-03 (cancelled)",
    );
    expect(all).toMatchObject([
      { title: "Gym", date: "2024-04-12", private: true },
      {
        title: "Gym",
        date: "2024-04-27",
        private: true,
        text: expect.stringContaining("Moved from: Friday 2024-04-26"),
      },
      { title: "Gym (cancelled)", date: "2024-05-03", text: expect.stringContaining("Status: cancelled") },
    ]);
    expect(new Set(all.map(({ key }) => key)).size).toBe(3);
  });

  test("people, places, categories and a description in HTML", async () => {
    const [entry] = await entries(
      event(
        "LOCATION:Hall 2\\nQuay Road\\, Leith",
        "DESCRIPTION:Bring <b>shoes</b><br>and water",
        'ORGANIZER;CN="Holt, Pia":mailto:pia@a.example',
        "ATTENDEE;ROLE=OPT-PARTICIPANT;PARTSTAT=DECLINED;CN=Bo:MAILTO:bo@a.example",
        "CATEGORIES:Health,Club",
        wrap("VALARM", "DESCRIPTION:Reminder"),
      ),
    );
    expect(entry.text.split("\n\n")).toEqual([
      "Event: Gym; Where: Hall 2, Quay Road, Leith",
      "Bring shoes\nand water",
      "Organiser: Holt, Pia <pia@a.example>; Attendees: Bo <bo@a.example> (optional, declined); Categories: Health, Club",
    ]);
    expect(entry).toMatchObject({ tags: ["Health", "Club"], private: false, unread: undefined });
  });

  test.each([
    ["DUE;VALUE=DATE:20240501", { status: "open", due: "2024-05-01" }],
    ["DTSTART:20240420T090000", { status: "open", scheduled: "2024-04-20", due: null }],
    ["COMPLETED:20240430T100000Z", { status: "done", completed: "2024-04-30" }],
    ["STATUS:CANCELLED", { status: "cancelled" }],
  ])("a VTODO with %s is a task", async (line, task) => {
    const [{ blocks }] = await entries(wrap("VTODO", "SUMMARY:File taxes", line));
    expect(blocks[0].task).toMatchObject({ text: "File taxes", ...task });
  });

  test("the last revision holds, and entries that merely share a UID are all kept", async () => {
    const revised = await entries(event("SEQUENCE:2", "LOCATION:New"), event("SEQUENCE:1", "LOCATION:Old"));
    expect(revised).toMatchObject([{ text: "Event: Gym; Where: New" }]);
    expect(new Set((await entries(event(), event())).map(({ key }) => key)).size).toBe(2);
  });

  test("what is damaged or unknown costs only itself, and is named", async () => {
    const all = await entries(
      event("DTSTART:20241345", "RRULE:FREQ=OFTEN", "DESCRIPTION:One", "Room: two", "three"),
      "BEGIN:VEVENT\nSUMMARY:Open",
      wrap("VEVENT", "SUMMARY:Next"),
      wrap("VFREEBUSY"),
    );
    expect(all).toMatchObject([
      {
        text: "Event: Gym\n\nOne\nRoom: two\nthree",
        unread: "has parts that were not read (unknown DTSTART; unknown RRULE)",
      },
      { title: "Open", unread: "is cut off" },
      { title: "Next", unread: undefined },
      { unread: "has parts that were not read (unknown VFREEBUSY)" },
    ]);
  });

  test("a damaged line does not run into the one before", async () => {
    expect(await entries(event('X-APPLE-PLACE;X-TITLE="open:geo'), event('LOCATION;A="open:Hall'))).toMatchObject([
      { text: "Event: Gym", unread: undefined },
      { text: "Event: Gym", unread: "has a damaged line" },
    ]);
  });

  test("lines may be folded at any byte, even inside a character", async () => {
    const whole = wrap("VCALENDAR", event("LOCATION:Café 字🌱\\, Å", `DTSTART;${BERLIN}:20240412T130000`));
    const expected = await itemsOf(calendar, whole);
    for (let seed = 0; seed < 50; seed++) {
      const random = seeded(seed);
      const folded = Buffer.from(whole)
        .toString("latin1")
        .replace(/[^\r\n]/g, (byte) => (random.int(9) ? byte : `${byte}${random.pick(["\r\n ", "\n\t"])}`));
      expect(await itemsOf(calendar, Buffer.from(folded, "latin1"))).toEqual(expected);
    }
    expect(await itemsOf(calendar, Buffer.from(`\ufeff${whole}`, "utf16le"))).toEqual(expected);
  });

  test("an invitation in a mail keeps its time and place", async () => {
    const invitation = wrap("VCALENDAR", "METHOD:CANCEL", event("DTSTART:20240412T130000Z", "LOCATION:Larch"));
    const { text } = await read("a.eml", `Subject: Off\nContent-Type: text/calendar; method=CANCEL\n\n${invitation}`);
    expect(text).toContain("Event: Gym; Status: cancelled; When: Friday 2024-04-12, 13:00 (UTC); Where: Larch");
  });

  test("an invitation that a mail has twice is read once", async () => {
    const invitation = wrap("VCALENDAR", event("LOCATION:Larch"));
    const { text } = await read(
      "a.eml",
      mail("Gym", "1 Jun 2023", "Hi", { "a.ics": invitation, "invite.ics": invitation }),
    );
    expect(text.match(/Larch/g)).toHaveLength(1);
  });
});

describe("a card", () => {
  test("of version 2.1, in quoted-printable and with a photo", async () => {
    const card = wrap(
      "VCARD",
      "VERSION:2.1",
      "N;CHARSET=UTF-8;ENCODING=QUOTED-PRINTABLE:M=C3=BCller;J=C3=",
      "=BCrgen;;;",
      "TEL;CELL;PREF:0171 555 0100",
      "ADR;HOME;CHARSET=ISO-8859-1;QUOTED-PRINTABLE:;;Gr=FCner Weg 1=0D=0AHof;K=F6ln;;50667;",
      "PHOTO;ENCODING=BASE64;JPEG:/9j/4AAQ",
      " SkZJRgAB",
      "AQAAAQAB",
      "",
      "X-ANDROID-CUSTOM:vnd.android.cursor.item/relation;Eva;14;;;",
      "NOTE;ENCODING=QUOTED-PRINTABLE:Gate=0D=0Acode 12=",
    );
    expect(await itemsOf(cards, card)).toMatchObject([
      {
        title: "Jürgen Müller",
        text: "Contact: Jürgen Müller; Phone (mobile): 0171 555 0100; Address (home): Grüner Weg 1, Hof, Köln, 50667; Related (spouse): Eva\n\nGate\ncode 12",
        unread: undefined,
      },
    ]);
  });

  test.each([
    ["item1.TEL;type=pref:555 0100|item1.X-ABLabel:Boat", "Phone (Boat): 555 0100"],
    ["item2.X-ABRELATEDNAMES:Bo|item2.X-ABLabel:_$!<Spouse>!$_", "Related (spouse): Bo"],
    ["BDAY;X-APPLE-OMIT-YEAR=1604:1604-03-09", "Birthday: 9 March"],
    ["BDAY:--0309", "Birthday: 9 March"],
    ["ANNIVERSARY:20090808T1430-0500", "Anniversary: 8 August 2009"],
    ['TEL;VALUE=uri;TYPE="work,voice":tel:+1-202-555-0143', "Phone (work): +1-202-555-0143 or (202) 555-0143"],
    ["EMAIL;type=INTERNET;type=WORK:a@b.example", "Email (work): a@b.example"],
    ["ORG:Heath\\; Sons;Repairs|PHOTO:data:image/png;base64,AAAA|X-ABUID:1", "Organisation: Heath; Sons, Repairs"],
    ["N:Okoro;Ann;Ife;Dr;", "Name: Dr Ann Ife Okoro"],
    ["X-SHOE-SIZE:39", "Shoe size: 39"],
  ])("shows %s", async (lines, shown) => {
    const [{ text }] = await itemsOf(cards, wrap("VCARD", "VERSION:3.0", "FN:Ann Okoro", ...lines.split("|")));
    expect(text).toBe(`Contact: Ann Okoro; ${shown}`);
  });

  test("groups are tags of their members, and name none of them", async () => {
    const all = [
      wrap("VCARD", "FN:Ann", "UID:A1", "CATEGORIES:myContacts,Trades", "CLASS:CONFIDENTIAL"),
      wrap("VCARD", "FN:Family", "X-ADDRESSBOOKSERVER-KIND:group", "X-ADDRESSBOOKSERVER-MEMBER:urn:uuid:a1"),
    ];
    expect(await itemsOf(cards, all.join("\n"))).toMatchObject([
      { tags: ["Trades", "Family"], private: true },
      { text: "Contact: Family", private: false },
    ]);
  });

  test("a number is found however it is typed", async () => {
    await using brain = await indexed({ "a.vcf": wrap("VCARD", "FN:Ann", "TEL:+447700900456"), "b.md": "Tea" });
    for (const query of ["+44 7700 900456", "07700900456", "07700 900456", "900456"])
      expect([query, await brain.found(query)]).toEqual([query, ["a.vcf"]]);
  });

  test("a geneticist's .vcf is refused", async () => {
    await expect(read("a.vcf", "##fileformat=VCFv4.2\n")).rejects.toThrow("is not a file of contacts");
  });
});

test("an event's people are found by name or by address, as a message's are", async () => {
  const people = ["ORGANIZER;CN=Pia Holt:mailto:pia@example.com", "ATTENDEE;CN=Bo:mailto:bo@example.com"];
  await using notes = await vault({ "a.ics": wrap("VCALENDAR", event("DTSTART:20240305", ...people)) });
  const count = async (where: Record<string, string>) =>
    (await notes.service.reading.files({ items: true, where })).total;
  expect(await count({ organiser: "Pia Holt" })).toBe(1);
  expect(await count({ attendees: "bo@example.com" })).toBe(1);
  expect(await count({ organiser: "Bo" })).toBe(0);
});
