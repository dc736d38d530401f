/** A calendar's times, told in the zone of their event. */

import ICAL from "ical.js";
import { all, type Component, type Property, textOf } from "./components.ts";

/** `zone` is empty for a time that is the same on every clock, and for a whole day. */
export type Moment = { at: Temporal.PlainDateTime; isDay: boolean; zone: string };

const WRITTEN = /^\s*(\d{4})-?(\d\d)-?(\d\d)(?:T(\d\d):?(\d\d):?(\d\d)?(Z)?)?/i;

export class Zones {
  private readonly defined = new Map<string, ICAL.Timezone>();
  /** Google writes single events in UTC, and names the zone that it shows them in. Else it is this machine's. */
  private readonly own: string;

  constructor(private readonly calendar: Component) {
    this.own = textOf(calendar, "x-wr-timezone") || Temporal.Now.timeZoneId();
  }

  /** In the zone `shownIn` if it can be converted to it, else in the one that it is written in. */
  read({ value, parameters }: Omit<Property, "name">, shownIn?: string): Moment | undefined {
    const [, year, month, day, hour, minute = "00", , utc] = WRITTEN.exec(value) ?? [];
    try {
      const at = Temporal.PlainDateTime.from(`${year}-${month}-${day}T${hour ?? "00"}:${minute}`);
      const isDay = hour === undefined || /^date$/i.test(parameters.value ?? "");
      const zone = isDay ? "" : utc ? "UTC" : (parameters.tzid ?? "");
      return this.convert({ at, isDay, zone }, shownIn ?? (utc ? this.own : ""));
    } catch {
      return undefined;
    }
  }

  convert(moment: Moment, zone: string): Moment {
    if (!zone || !moment.zone || zone === moment.zone) return moment;
    try {
      return { ...moment, at: this.fromUtc(this.toUtc(moment.at, moment.zone), zone), zone };
    } catch {
      return moment;
    }
  }

  /** Days are added on the clock, and hours as they pass, which differs on the night that clocks change. */
  after(start: Moment, written: string): Moment | undefined {
    try {
      const { weeks, days, hours, minutes, seconds } = Temporal.Duration.from(written.trim());
      const utc = this.convert({ ...start, at: start.at.add({ weeks, days }) }, "UTC");
      return this.convert({ ...utc, at: utc.at.add({ hours, minutes, seconds }) }, start.zone);
    } catch {
      return undefined;
    }
  }

  private toUtc(at: Temporal.PlainDateTime, zone: string): Temporal.PlainDateTime {
    const known = ianaName(zone);
    if (known) return at.toZonedDateTime(known).withTimeZone("UTC").toPlainDateTime();
    return at.subtract({ seconds: this.offsetAt(at, zone) });
  }

  private fromUtc(at: Temporal.PlainDateTime, zone: string): Temporal.PlainDateTime {
    const known = ianaName(zone);
    if (known) return at.toZonedDateTime("UTC").withTimeZone(known).toPlainDateTime();
    return at.add({ seconds: this.offsetAt(at.add({ seconds: this.offsetAt(at, zone) }), zone) });
  }

  /** For a zone that the file defines, as Outlook does for "W. Europe Standard Time". Throws for any other. */
  private offsetAt(at: Temporal.PlainDateTime, zone: string): number {
    if (!this.defined.has(zone)) {
      const found = this.calendar.children.find((each) => each.name === "vtimezone" && textOf(each, "tzid") === zone);
      if (!found) throw new Error("unknown zone");
      this.defined.set(zone, new ICAL.Timezone(new ICAL.Component(["vtimezone", [], found.children.map(observance)])));
    }
    return this.defined.get(zone)!.utcOffset(ICAL.Time.fromDateTimeString(at.toString()));
  }
}

/** As ical.js takes it. It follows a rule step by step from the year 1601, so any but a yearly one is left out. */
function observance(component: Component): unknown[] {
  const rules = all(component, "rrule").filter(({ value }) => /FREQ=YEARLY/.test(value));
  const rest = ["dtstart", "tzoffsetfrom", "tzoffsetto", "rdate"].flatMap((name) => all(component, name));
  return [
    component.name,
    [...rest, ...rules].map(({ name, value }) => ICAL.parse.property(`${name}:${value}`, ICAL.design.icalendar)),
    [],
  ];
}

/** Some programs write a path before it: `/mozilla.org/20070129_1/Europe/Berlin`. */
function ianaName(zone: string): string | undefined {
  const name = zone.replace(
    /^\/.*?\/(?=(?:Africa|America|Antarctica|Asia|Atlantic|Australia|Europe|Indian|Pacific)\/)/,
    "",
  );
  try {
    return new Temporal.ZonedDateTime(0n, name).timeZoneId;
  } catch {
    return undefined;
  }
}

export function dayOf({ at }: Moment): string {
  return at.toPlainDate().toString();
}

export const WEEKDAYS = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];

export function monthName(month: number): string {
  return new Date(Date.UTC(2000, month - 1)).toLocaleString("en", { month: "long", timeZone: "UTC" });
}

function named(moment: Moment): string {
  const day = `${WEEKDAYS[moment.at.dayOfWeek - 1]} ${dayOf(moment)}`;
  return moment.isDay ? day : `${day}, ${clockOf(moment)}`;
}

function clockOf({ at }: Moment): string {
  return at.toPlainTime().toString({ smallestUnit: "minute" });
}

/** As "Friday 2024-04-12, 13:00 to 14:00 (Europe/Berlin)". The end of whole days is the day after the last. */
export function describeSpan(start: Moment, end?: Moment): string {
  const zoneOf = ({ zone }: Moment): string => zone && ` (${ianaName(zone) ?? zone})`;
  if (start.isDay) {
    const last = end?.isDay ? { ...end, at: end.at.subtract({ days: 1 }) } : end;
    return `${named(start)}${last && dayOf(last) > dayOf(start) ? ` to ${named(last)}` : ""}, all day`;
  }
  if (!end || (end.at.equals(start.at) && end.zone === start.zone)) return named(start) + zoneOf(start);
  const to = dayOf(end) === dayOf(start) && !end.isDay ? clockOf(end) : named(end);
  return `${named(start)}${end.zone === start.zone ? "" : zoneOf(start)} to ${to}${zoneOf(end)}`;
}
