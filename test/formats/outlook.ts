/** Made-up Outlook files, after [MS-OXMSG] and [MS-OXOCAL]. */
import { CFB } from "@e965/xlsx";

export const words = (size: 2 | 4, ...values: number[]) =>
  Buffer.from((size === 2 ? Int16Array : Int32Array).from(values).buffer);
const APPOINTMENT_SET = Buffer.from("0220060000000000c000000000000046", "hex");
/** Start, end, place, the old and the new form of a time zone, and recurrence, which get the ids 8000 to 8005. */
const NAMED = [0x820d, 0x820e, 0x8208, 0x8233, 0x825e, 0x8216];

/** By each property's id and type. */
export function msgFile(properties: Record<string, string | Buffer | number | Date>) {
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
  return CFB.write(file, { type: "buffer" }) as Buffer;
}

/** `rules` are in order of time, and the last is in force. Each is a bias, and the months in which summer begins and ends. */
export function timeZone(name: string, ...rules: [bias: number, begins: number, ends: number][]) {
  const firstSunday = (month: number, hour: number) => words(2, 0, month, 0, 1, hour, 0, 0, 0);
  return Buffer.concat([
    words(2, 0x0102, 6 + 2 * name.length, 2, name.length),
    Buffer.from(name, "utf16le"),
    words(2, rules.length),
    ...rules.flatMap(([bias, begins, ends], at) => [
      words(2, 0x0102, 62, at === rules.length - 1 ? 2 : 0, 2000 + at, 1, 0, 1, 0, 0, 0, 0),
      ...[words(4, bias, 0, -60), firstSunday(ends, 3), firstSunday(begins, 2)],
    ]),
  ]);
}

type Series = { frequency: number; type: number; period: number; on?: number[]; count?: number; until?: string };

/** It begins on 2024-05-21. */
export function recurrence({ frequency, type, period, on = [], count = 0, until }: Series) {
  const minutes = (day: string) => (Date.parse(day) - Date.UTC(1601, 0)) / 60_000;
  const end = until ? 0x2021 : count ? 0x2022 : 0x2023;
  return Buffer.concat([
    words(2, 0x3004, 0x3004, 0x200a + frequency, type, 0),
    words(4, 0, period, 0, ...on, end, count, 1, 0, 0, minutes("2024-05-21"), minutes(until ?? "4500-12-31")),
    words(4, 0x3006, 0x3009, 540, 600),
    Buffer.alloc(10),
  ]);
}
