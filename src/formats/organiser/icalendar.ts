/** iCalendar, entry by entry: events, tasks and journal entries. A series is one entry, and so is each change to it. */

import type { ExtractOptions } from "../extracted.ts";
import type { Item } from "../items.ts";
import { unknownParts, unreadItem } from "../support/unknown-parts.ts";
import { Unreadable } from "../unreadable.ts";
import { type Component, first, parseComponents, textOf } from "./components.ts";
import { distinctKeys } from "./details.ts";
import { describeEntry, writeEntry } from "./entry.ts";
import { Zones } from "./times.ts";

const ENTRY = /^v(?:event|todo|journal)$/;

export async function split(bytes: Uint8Array, { limits, charset }: ExtractOptions): Promise<Item[]> {
  const top = await parseComponents(bytes, limits, charset);
  const calendars = top.filter(({ name }) => name === "vcalendar");
  const loose = top.filter(({ name }) => ENTRY.test(name));
  if (loose.length > 0) calendars.push({ name: "vcalendar", properties: [], children: loose, faults: [] });
  if (calendars.length === 0 && bytes.some((byte) => byte > 0x20))
    throw new Unreadable("damaged", "is not a calendar: it has no BEGIN:VCALENDAR");
  const distinct = distinctKeys();
  return calendars.flatMap((calendar) => {
    const zones = new Zones(calendar);
    const entries = latestOf(calendar.children.filter(({ name }) => ENTRY.test(name)));
    const byUid = Map.groupBy(entries, (entry) => textOf(entry, "uid") || entry);
    const items = [...byUid.values()].flatMap((related) => {
      const changes = related.filter((entry) => first(entry, "recurrence-id"));
      const series = related.find((entry) => !first(entry, "recurrence-id"));
      return related.map((component): Item => {
        const context = first(component, "recurrence-id") ? { series, changes: [] } : { changes };
        const entry = describeEntry(component, { calendar, zones, ...context });
        const key = distinct(`calendar ${identityOf(component)}`);
        return { key: () => key, source: JSON.stringify(entry), parse: () => writeEntry(entry, limits) };
      });
    });
    const others = calendar.children.filter(({ name }) => !ENTRY.test(name) && name !== "vtimezone");
    const unread = calendar.faults[0] ?? unknownParts(others.map(({ name }) => name.toUpperCase()));
    return unread ? [...items, unreadItem(unread)] : items;
  });
}

function identityOf(entry: Component): string {
  const uid = textOf(entry, "uid") || `${textOf(entry, "dtstart")} ${textOf(entry, "summary")}`;
  return `${uid} ${textOf(entry, "recurrence-id")}`;
}

/** Of several revisions of an entry, only the last holds. */
function latestOf(entries: Component[]): Component[] {
  const revision = (entry: Component): number => Number(textOf(entry, "sequence")) || 0;
  return [...Map.groupBy(entries, identityOf).values()].flatMap((all) => {
    const last = all.reduce((most, entry) => Math.max(most, revision(entry)), -Infinity);
    return all.filter((entry) => revision(entry) === last);
  });
}
