import { expect, test } from "bun:test";
import { CFB } from "@e965/xlsx";
import iconv from "iconv-lite";
import { read } from "../indexing/support.ts";

const words = (size: 2 | 4, ...values: number[]) =>
  Buffer.from((size === 2 ? Int16Array : Int32Array).from(values).buffer);
const APPOINTMENT_SET = Buffer.from("0220060000000000c000000000000046", "hex");
/** Start, end, place and time zone, which get the ids 8000 to 8003. */
const NAMED = [0x820d, 0x820e, 0x8208, 0x8233];

/** By each property's id and type. */
function msg(properties: Record<string, string | Buffer | number | Date>) {
  const file = CFB.utils.cfb_new();
  const fixed = [Buffer.alloc(32)];
  for (const [tag, value] of Object.entries(properties)) {
    if (typeof value === "string" || Buffer.isBuffer(value))
      CFB.utils.cfb_add(file, `/__substg1.0_${tag}`, typeof value === "string" ? Buffer.from(value, "utf16le") : value);
    else {
      const number = value instanceof Date ? (BigInt(+value) + 11_644_473_600_000n) * 10_000n : BigInt(value);
      fixed.push(words(4, Number.parseInt(tag, 16), 6), Buffer.from(BigInt64Array.of(number).buffer));
    }
  }
  CFB.utils.cfb_add(file, "/__properties_version1.0", Buffer.concat(fixed));
  const names = {
    "0002": APPOINTMENT_SET,
    "0003": words(4, ...NAMED.flatMap((id, at) => [id, (at << 16) | 6])),
    "0004": Buffer.alloc(4),
  };
  for (const [id, bytes] of Object.entries(names))
    CFB.utils.cfb_add(file, `/__nameid_version1.0/__substg1.0_${id}0102`, bytes);
  return read("a.msg", CFB.write(file, { type: "buffer" }));
}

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

test("a contact keeps its numbers", async () => {
  const contact = await msg({
    ...{ "001A001F": "IPM.Contact", "3A06001F": "Pia", "3A11001F": "Holt", "3A15001F": "1 Quay\r\nBergen" },
    ...{ "3A1C001F": "555 01", "3A08001F": "555 02", "3A1B001F": "555 03", "3A420040": new Date("1980-04-01T22:00Z") },
  });
  expect(contact.text).toBe(
    "Name: Pia Holt\nMobile: 555 01\nWork phone: 555 02, 555 03\nAddress: 1 Quay, Bergen\nBirthday: 1980-04-02",
  );
});
