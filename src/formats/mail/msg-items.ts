/** What Outlook's appointments and contacts have beside a message's parts. */
import type { FieldsData } from "@kenjiuno/msgreader";
import { describeRepeats } from "./msg-repeats.ts";

/** Each is a label and its value. */
export type Details = [string, string][];

type Zone = NonNullable<FieldsData["timeZoneStruct"]>;
type Rule = Pick<Zone, "bias" | "standardBias" | "daylightBias" | "standardDate" | "daylightDate">;

const MINUTE_MS = 60_000;
/** The flag of the one among a time zone's rules that is in force. */
const EFFECTIVE_RULE = 2;
/** Those that the library has no name for, by their property's id. */
const MORE_PHONES = {
  "3a1b": "Work phone",
  "3a2f": "Home phone",
  "3a1a": "Phone",
  "3a1f": "Phone",
  "3a57": "Company phone",
};

export function detailsOf(item: FieldsData): Details {
  const all = /^IPM\.Contact/i.test(item.messageClass ?? "") ? contactDetails(item) : appointmentDetails(item);
  return all.filter((pair): pair is [string, string] => Boolean(pair[1]?.trim()));
}

function appointmentDetails(item: FieldsData): [string, string | undefined][] {
  const rules = item.apptTZDefStartDisplay?.rules ?? [];
  const rule = rules.find(({ flags }) => flags & EFFECTIVE_RULE) ?? rules.at(-1) ?? item.timeZoneStruct;
  const [start, end] = [item.apptStartWhole, item.apptEndWhole].map((time) => clockTime(time, rule));
  const zone = rule ? (item.apptTZDefStartDisplay?.keyName ?? item.timeZoneDesc) : "UTC";
  const pattern = item.apptRecur?.recurrencePattern;
  return [
    ["When", start && spanOf(start, end ?? start, zone)],
    ["Repeats", pattern && describeRepeats(pattern)],
    ["Where", item.apptLocation || item.apptOldLocation],
  ];
}

/** Whole days run from midnight to the midnight after the last. */
function spanOf(start: string, end: string, zone = ""): string {
  const [firstDay, endDay] = [start.slice(0, 10), end.slice(0, 10)];
  if (start.endsWith("00:00") && end.endsWith("00:00") && end > start) {
    const lastDay = new Date(Date.parse(endDay) - MINUTE_MS).toISOString().slice(0, 10);
    return lastDay === firstDay ? firstDay : `${firstDay} to ${lastDay}`;
  }
  const until = end === start ? "" : ` to ${endDay === firstDay ? end.slice(11) : end}`;
  return `${start}${until}${zone && ` (${zone})`}`;
}

/** As `2024-05-21 09:00`, by the organiser's clock. A bias is the minutes from that clock to UTC. */
function clockTime(utc: string | undefined, rule: Rule | undefined): string | undefined {
  const moment = Date.parse(utc ?? "");
  if (Number.isNaN(moment)) return undefined;
  const bias = rule ? rule.bias + (isSummer(moment, rule) ? rule.daylightBias : rule.standardBias) : 0;
  return new Date(moment - bias * MINUTE_MS).toISOString().slice(0, 16).replace("T", " ");
}

function isSummer(moment: number, { bias, standardBias, daylightBias, standardDate, daylightDate }: Rule): boolean {
  if (!daylightDate?.month || !standardDate?.month) return false;
  const year = new Date(moment).getUTCFullYear();
  // `day` counts the weekday's turns in the month, and 5 is the last.
  const changeAt = ({ month, dayOfWeek, day, hour, minute }: Rule["standardDate"], extraBias: number): number => {
    const first = 1 + ((dayOfWeek - new Date(Date.UTC(year, month - 1)).getUTCDay() + 7) % 7);
    const date = first + 7 * (day - 1);
    const isPastEnd = date > new Date(Date.UTC(year, month, 0)).getUTCDate();
    return Date.UTC(year, month - 1, isPastEnd ? date - 7 : date, hour, minute + bias + extraBias);
  };
  const [begins, ends] = [changeAt(daylightDate, standardBias), changeAt(standardDate, daylightBias)];
  return begins < ends ? moment >= begins && moment < ends : moment >= begins || moment < ends;
}

function contactDetails(item: FieldsData): [string, string | undefined][] {
  const joined = (gap: string, ...parts: (string | undefined)[]): string => parts.filter(Boolean).join(gap);
  const raw = (id: string): string | undefined => {
    const value = item.rawProps?.find(({ propertyTag }) => propertyTag?.startsWith(id))?.value;
    return typeof value === "string" ? value : undefined;
  };
  const parts = joined(", ", item.streetAddress, item.addressCity, item.stateOrProvince, item.postalCode, item.country);
  const addresses = new Set([item.postalAddress || parts, item.workAddress]);
  const birthday = Date.parse(raw("3a42") ?? "");
  return [
    ["Name", joined(" ", item.displayNamePrefix, item.givenName, item.middleName, item.surname, item.generation)],
    ["Title", item.title],
    ["Organisation", joined(", ", item.companyName, item.departmentName)],
    ["Email", item.email1EmailAddress],
    ["Mobile", item.mobileTelephoneNumber],
    ["Work phone", item.businessTelephoneNumber],
    ["Home phone", item.homeTelephoneNumber],
    ...Object.entries(MORE_PHONES).map(([id, label]): [string, string | undefined] => [label, raw(id)]),
    ["Fax", item.businessFaxNumber],
    ...Array.from(addresses, (each): [string, string | undefined] => ["Address", each?.replace(/\s*\n\s*/g, ", ")]),
    ["Web", item.businessHomePage],
    // It is stored as the midnight of a zone that is not named, so the nearest day is the right one.
    ["Birthday", Number.isNaN(birthday) ? undefined : new Date(birthday + 720 * MINUTE_MS).toISOString().slice(0, 10)],
  ];
}
