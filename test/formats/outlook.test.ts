import { expect, test } from "bun:test";
import iconv from "iconv-lite";
import { read } from "../indexing/support.ts";
import { msgFile, recurrence, timeZone, words } from "./outlook.ts";

const msg = (properties: Parameters<typeof msgFile>[0]) => read("a.msg", msgFile(properties));

test.each([
  ["shift_jis", "見積書の件", { "3FDE0003": 50220, "3FF10003": 0x411 }],
  ["shift_jis", "見積書の件", { "3FDE0003": 50220 }],
  ["big5", "報價單", { "3FDE0003": 65001, "3FF10003": 0x404 }],
  ["windows-1251", "Смета", { "3FDE0003": 20866, "3FF10003": 0x419 }],
  ["windows-1252", "Café", { "3FDE0003": 65001, "3FF10003": 0x40c }],
  ["windows-1250", "Łódź", { "3FFD0003": 1250, "3FF10003": 0x409 }],
])("strings in %s", async (encoding, subject, properties) => {
  expect((await msg({ "0037001E": iconv.encode(subject, encoding), ...properties })).title).toBe(subject);
});

test("HTML in ISO-2022-JP", async () => {
  expect((await msg({ "3FDE0003": 50220, "10130102": Buffer.from("<p>\x1b$B8+@Q\x1b(B</p>") })).text).toBe("見積");
});

/** An hour ahead of UTC, and two from the last Sunday of March to that of October. */
const BERLIN = Buffer.concat([
  words(4, -60, 0, -60),
  words(2, 0, 0, 10, 0, 5, 3, 0, 0, 0),
  words(2, 0, 0, 3, 0, 5, 2, 0, 0, 0),
]);

test.each([
  ["2024-05-21T07:00Z", "2024-05-21T08:30Z", undefined, "2024-05-21 07:00 to 08:30 (UTC)"],
  ["2024-03-30T08:00Z", "2024-03-31T08:00Z", BERLIN, "2024-03-30 09:00 to 2024-03-31 10:00"],
  ["2024-05-20T22:00Z", "2024-05-22T22:00Z", BERLIN, "2024-05-21 to 2024-05-22"],
])("an appointment at %s", async (start, end, zone, when) => {
  const times = { "80000040": new Date(start), "80010040": new Date(end), ...(zone && { "80030102": zone }) };
  expect(await msg({ "001A001F": "IPM.Appointment", "8002001F": "Room 4", ...times })).toMatchObject({
    text: `When: ${when}\nWhere: Room 4`,
    date: when.slice(0, 10),
  });
});

test.each([
  ["2024-01-15T22:00Z", "2024-01-16 09:00"],
  ["2024-04-06T15:59Z", "2024-04-07 02:59"],
  ["2024-04-06T16:00Z", "2024-04-07 02:00"],
  ["2024-10-05T16:00Z", "2024-10-06 03:00"],
])("an appointment at %s goes by the rule in force, south of the equator too", async (start, when) => {
  const zone = timeZone("AUS Eastern Standard Time", [-540, 11, 3], [-600, 10, 4]);
  expect(await msg({ "80000040": new Date(start), "80040102": zone })).toMatchObject({
    text: `When: ${when} (AUS Eastern Standard Time)`,
    date: when.slice(0, 10),
  });
});

test.each([
  [{ frequency: 0, type: 0, period: 3 * 1440, count: 4 }, "every 3 days, 4 times"],
  [{ frequency: 0, type: 1, period: 1, on: [0b0111110] }, "every week on weekdays"],
  [
    { frequency: 1, type: 1, period: 2, on: [0b10100], until: "2024-06-27" },
    "every 2 weeks on Tuesday and Thursday, until 2024-06-27",
  ],
  [{ frequency: 2, type: 2, period: 3, on: [21] }, "every 3 months on the 21st day"],
  [{ frequency: 2, type: 3, period: 1, on: [0b100, 5] }, "every month on the last Tuesday"],
  [{ frequency: 3, type: 2, period: 24, on: [21] }, "every 2 years on the 21st day of May"],
  [{ frequency: 2, type: 10, period: 1, on: [21] }, "by a rule that was not read"],
])("a series: %j", async (series, repeats) => {
  expect((await msg({ "80050102": recurrence(series) })).text).toBe(`Repeats: ${repeats}`);
});

test("a contact keeps its numbers", async () => {
  const contact = await msg({
    ...{ "001A001F": "IPM.Contact", "3A06001F": "Pia", "3A11001F": "Holt", "3A15001F": "1 Quay\r\nBergen" },
    ...{ "3A1C001F": "555 01", "3A08001F": "555 02", "3A1B001F": "555 03", "3A420040": new Date("1980-04-01T22:00Z") },
  });
  expect(contact.text).toBe(
    "Name: Pia Holt\nMobile: 555 01\nWork phone: 555 02, 555 03\nAddress: 1 Quay, Bergen\nBirthday: 1980-04-02",
  );
});
