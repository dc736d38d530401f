/** One contact, wherever it is from. */

import type { Extracted } from "../extracted.ts";
import type { Item } from "../items.ts";
import { Writer } from "../model/writer.ts";
import type { Limits } from "../unreadable.ts";
import { type Detail, fieldsOf, writeDetails, writeProse } from "./details.ts";

export type Contact = Pick<Extracted, "tags" | "aliases" | "private" | "unread"> & {
  name: string;
  details: Detail[];
  notes?: string[];
};

export function contactItem(key: string, contact: Contact, limits: Limits): Item {
  return { key: () => key, source: JSON.stringify(contact), parse: () => writeContact(contact, limits) };
}

async function writeContact(
  { name, details, notes = [], ...facts }: Contact,
  limits: Limits,
): Promise<Extracted | null> {
  const writer = new Writer(limits);
  const valuesOf = (kind: string): string[] => details.flatMap(({ name, value }) => (name === kind ? value : []));
  const shown: Detail[] = [{ name: "Contact", value: name }];
  for (const each of details) shown.push(each.name === "Phone" ? { ...each, value: await dialled(each.value) } : each);
  writeDetails([...shown, { name: "Groups", value: facts.tags?.join(", ") ?? "" }], writer);
  for (const note of notes) writeProse(note, writer);
  if (writer.length === 0 && !facts.unread) return null;
  const [organisation, phone, email] = [valuesOf("Organisation"), valuesOf("Phone"), valuesOf("Email")];
  const title = name || organisation[0] || email[0] || phone[0] || "";
  return writer.finish({ ...facts, title, fields: fieldsOf({ organisation, phone, email }) });
}

/** Phones store `+447700900456`, and people search for `07700 900456`. */
async function dialled(written: string): Promise<string> {
  if (!/^\s*\+/.test(written)) return written;
  const number = (await import("libphonenumber-js/min")).parsePhoneNumberFromString(written);
  return number?.isPossible() ? `${written} or ${number.formatNational()}` : written;
}
