/** One event, task or journal entry, as a calendar program shows it. */

import { validDay } from "../../language/days.ts";
import type { Extracted } from "../extracted.ts";
import { collapse } from "../model/marks.ts";
import { Writer } from "../model/writer.ts";
import { writeHtml } from "../support/html-writer.ts";
import { parseHtml } from "../support/tree.ts";
import { unknownParts } from "../support/unknown-parts.ts";
import type { Limits } from "../unreadable.ts";
import { all, type Component, categoriesOf, first, isPrivate, type Property, textOf, unescaped } from "./components.ts";
import { type Detail, fieldsOf, writeDetails, writeProse } from "./details.ts";
import { describeRule } from "./recurrence.ts";
import { dayOf, describeSpan, type Moment, type Zones } from "./times.ts";

/** A change to one occurrence has its `series`, and a series its `changes`. */
export type Context = { calendar: Component; zones: Zones; series?: Component; changes: Component[] };

export type Entry = {
  /** A task's line, with its box and its dates. */
  task?: string;
  details: Detail[];
  people: Detail[];
  descriptions: string[];
  facts: Partial<Extracted>;
};

/** Those of the standards. What is not shown of them is bookkeeping, like all that begins with `x-`. */
const KNOWN = new RegExp(
  `^(?:x-.*|${`summary description comment location geo url conference attach contact resources categories class status uid
  dtstart dtend due duration completed percent-complete priority rrule rdate exdate recurrence-id organizer attendee
  dtstamp created dcreated last-modified sequence transp related-to request-status color image acknowledged aalarm dalarm
  valarm tzid method`.replace(/\s+/g, "|")})$`,
);
const ANSWERS = new Set(["accepted", "declined", "tentative", "delegated"]);
/** Google's descriptions are HTML, and do not say so. */
const HTML = /<(?:br|p|div|ul|ol|b|i|u|span|html-blob|a href=[^<>]{1,2000}) ?\/?>/i;

export function describeEntry(own: Component, context: Context): Entry {
  const { calendar, zones, series } = context;
  const text = (name: string): string => textOf(own, name) || (series ? textOf(series, name) : "");
  const unknown = [...own.properties, ...own.children].flatMap(({ name }) => (KNOWN.test(name) ? [] : name));
  const moment = (name: string, zone?: string): Moment | undefined => {
    const property = first(own, name);
    const read = property && zones.read(property, zone);
    if (property?.value.trim() && !read) unknown.push(name);
    return read;
  };
  const original = moment("recurrence-id", series && startOf(series, zones, "")?.zone);
  // A rule counts its days in the zone that the start is written in.
  const fixed = first(own, "rrule") && "";
  const start = moment("dtstart", fixed) ?? original;
  const lasts = textOf(own, "duration");
  const isTask = own.name === "vtodo";
  const end = moment(isTask ? "due" : "dtend", fixed) ?? (start && lasts ? zones.after(start, lasts) : undefined);
  const [done, status] = [moment("completed"), statusOf(own, calendar)];
  const summary = collapse(text("summary")) || "Untitled";
  const days = { scheduled: start, due: end, completed: done };
  const dates = Object.entries(days).map(([name, at]) => (at ? ` (${name}: ${dayOf(at)})` : ""));
  const box = status === "cancelled" ? "-" : status === "completed" ? "x" : " ";
  const values = (name: string): string[] => all(own, name).map(({ value }) => unescaped(value));
  const [organiser, attendees] = [all(own, "organizer"), all(own, "attendee")];
  const files = all(own, "attach").map(
    ({ parameters: given, value }) => given.filename ?? given["x-filename"] ?? value,
  );
  const tags = categoriesOf(series && !first(own, "categories") ? series : own);
  const day = (start && !isTask ? start : (end ?? start ?? done ?? moment("created")))?.at;
  const details = {
    [own.name === "vjournal" ? "Journal" : "Event"]: isTask ? "" : summary,
    Status: /^(?:confirmed|final|needs-action|completed)$/.test(status) ? "" : status,
    When: start && !isTask ? describeSpan(start, end) : "",
    Due: isTask && end && !end.isDay ? describeSpan(end) : "",
    "Moved from":
      original && start && !zones.convert(start, original.zone).at.equals(original.at) ? describeSpan(original) : "",
    ...repetitionOf(own, start ?? end, context, unknown),
    Where: text("location").replace(/\s*\n\s*/g, ", ") || textOf(own, "geo").replace(";", ", "),
  };
  const people = {
    Organiser: organiser.map(personOf),
    Attendees: attendees.map((each) => personOf(each) + answerOf(each)),
    Contact: values("contact"),
    Resources: values("resources"),
    Link: [...new Set(["url", "conference", "x-google-conference"].flatMap(values))],
    Attachments: files,
    Categories: tags,
  };
  const descriptions = values("description").filter(Boolean);
  return {
    task: isTask ? `[${box}] ${summary}${dates.join("")}` : undefined,
    details: Object.entries(details).map(([name, value]) => ({ name, value })),
    people: Object.entries(people).map(([name, all]) => ({ name, value: all.filter(Boolean).join(", ") })),
    descriptions: [...(descriptions.length > 0 ? descriptions : values("x-alt-desc")), ...values("comment")],
    facts: {
      title: status === "cancelled" ? `${summary} (cancelled)` : summary,
      date: day ? validDay(String(day.year), day.month, String(day.day)) : null,
      tags,
      marks: series && categoriesOf(series),
      private: [own, calendar, ...(series ? [series] : [])].some(isPrivate),
      fields: fieldsOf({
        calendar: [textOf(calendar, "x-wr-calname") || textOf(calendar, "name")],
        location: [details.Where],
        status: [status],
        organiser: organiser.map(personOf),
        attendees: attendees.map(personOf),
      }),
      unread: own.faults[0] ?? unknownParts(unknown.map((name) => name.toUpperCase())),
    },
  };
}

function startOf(entry: Component, zones: Zones, shownIn?: string): Moment | undefined {
  const property = first(entry, "dtstart");
  return property && zones.read(property, shownIn);
}

function statusOf(entry: Component, calendar: Component): string {
  if (/^cancel$/i.test(textOf(calendar, "method"))) return "cancelled";
  const isDone = textOf(entry, "completed") !== "" || textOf(entry, "percent-complete") === "100";
  return textOf(entry, "status").toLowerCase() || (isDone ? "completed" : "");
}

/** A series tells only the days of its changes, since each of those may be private by itself. */
function repetitionOf(
  own: Component,
  start: Moment | undefined,
  { zones, calendar, changes }: Context,
  unknown: string[],
): Record<string, string> {
  const zone = start?.zone || undefined;
  const read = ({ value, parameters }: Omit<Property, "name">): Moment[] =>
    value.split(",").flatMap((each) => zones.read({ value: each, parameters }, zone) ?? []);
  // A rule ends at a moment, and Google gives the last second before the first day that is left out.
  const lastDay = (value: string): string | undefined => {
    const [until] = read({ value, parameters: {} });
    if (!until || !start || until.isDay || start.isDay) return until && dayOf(until);
    const isEarly = Temporal.PlainTime.compare(until.at, start.at) < 0;
    return dayOf({ ...until, at: until.at.subtract({ days: Number(isEarly) }) });
  };
  const rules = all(own, "rrule").map(({ value }) => describeRule(value, start?.at, lastDay));
  if (rules.includes(undefined)) unknown.push("rrule");
  const changed = changes.flatMap((change) =>
    read(first(change, "recurrence-id")!).flatMap((was) => {
      if (statusOf(change, calendar) === "cancelled") return `${dayOf(was)} (cancelled)`;
      const now = startOf(change, zones, zone);
      const onwards = /future/i.test(first(change, "recurrence-id")!.parameters.range ?? "") ? " and later" : "";
      return now && !now.at.equals(was.at)
        ? `${dayOf(was)}${onwards} (moved to ${describeSpan({ ...now, zone: "" })})`
        : [];
    }),
  );
  const daysOf = (name: string): string[] => all(own, name).flatMap(read).map(dayOf);
  return {
    Repeats: rules.filter(Boolean).join(", and "),
    "Also on": daysOf("rdate").sort().join(", "),
    "Except on": [...new Set([...daysOf("exdate"), ...changed])].sort().join(", "),
  };
}

function personOf({ value, parameters }: Property): string {
  const address = parameters.email ?? (/^(?:urn:|\/|invalid:)/i.test(value) ? "" : value.replace(/^mailto:/i, ""));
  const name = unescaped(parameters.cn ?? "");
  return name && address && name !== address ? `${name} <${address}>` : name || address;
}

function answerOf({ parameters: { partstat = "", role = "" } }: Property): string {
  const answer = partstat.toLowerCase();
  const remarks = [/^opt/i.test(role) && "optional", ANSWERS.has(answer) && answer].filter(Boolean);
  return remarks.length > 0 ? ` (${remarks.join(", ")})` : "";
}

export function writeEntry({ task, details, people, descriptions, facts }: Entry, limits: Limits): Extracted {
  const writer = new Writer(limits);
  if (task) writer.item(0, "-", task);
  writeDetails(details, writer);
  for (const text of descriptions)
    if (HTML.test(text))
      writeHtml(parseHtml(/<(?:p|div|br)\b/i.test(text) ? text : text.replaceAll("\n", "<br>"), limits), writer);
    else writeProse(text, writer);
  writeDetails(people, writer);
  return writer.finish(facts);
}
