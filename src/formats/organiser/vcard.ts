/** vCard 2.1, 3 and 4, contact by contact, with what Apple, Google, Android and Outlook add to them. */

import type { ExtractOptions } from "../extracted.ts";
import type { Item } from "../items.ts";
import { Unreadable } from "../unreadable.ts";
import {
  all,
  type Component,
  categoriesOf,
  isPrivate,
  type Property,
  parseComponents,
  partsOf,
  textOf,
  unescaped,
} from "./components.ts";
import { type Contact, contactItem } from "./contact.ts";
import { type Detail, distinctKeys } from "./details.ts";
import { monthName } from "./times.ts";

/** Any other property is shown under its own name. */
const NAMES = new Map(
  Object.entries({
    Phone: "tel",
    Email: "email",
    Address: "adr label",
    Organisation: "org",
    "Job title": "title",
    Birthday: "bday",
    Date: "x-abdate",
    Related: "related x-abrelatednames",
    "Web page": "url",
    Messaging: "impp x-ms-imaddress",
    Profile: "socialprofile x-socialprofile",
    "Maiden name": "x-maidenname",
  }).flatMap(([shown, names]) => names.split(" ").map((name) => [name, shown] as const)),
);
/** Pictures, keys and the bookkeeping of apps, and what is read by itself below. */
const NOT_SHOWN = new RegExp(
  `^(?:${[
    "version|prodid|uid|rev|created|source|profile|name|mailer|xml|clientpidmap|sort-string|photo|logo|sound|key",
    "fn|n|note|class|categories|kind|member|vnd-.*",
    "x-(?:ab(?!date|relatednames).*|addressbookserver-.*|addressing-.*|apple-.*|image.*|shared-.*|irmc-.*|mozilla-.*)",
    "x-(?:ms-(?:ol-.*|cardpicture)|evolution-(?:file-as|webdav.*|last-use|use-score)|.*(?:id|etag|starred|ringtone))",
  ].join("|")})$`,
);
const IDLE_TYPE = /^(?:pref|voice|internet|quoted-printable|8bit|postal|parcel|intl|dom)$/;
/** The names of the kinds that Android has no property for, and of their numbered types. */
const ANDROID: Record<string, [string, string]> = {
  nickname: ["Nickname", ""],
  contact_event: ["Date", ",anniversary,other,birthday"],
  relation: [
    "Related",
    ",assistant,brother,child,domestic partner,father,friend,manager,mother,parent,partner,referred by,relative,sister,spouse",
  ],
};

export async function split(bytes: Uint8Array, { limits, charset }: ExtractOptions): Promise<Item[]> {
  const within = (components: Component[]): Component[] =>
    components.flatMap((each) => (each.name === "vcard" ? [each, ...within(each.children)] : []));
  const cards = within(await parseComponents(bytes, limits, charset));
  if (cards.length === 0 && bytes.some((byte) => byte > 0x20))
    throw new Unreadable("damaged", "is not a file of contacts: it has no BEGIN:VCARD");
  // A group becomes a tag of its members. A list of their names would give away those that are private or forgotten.
  const groups = new Map<string, Component[]>();
  for (const group of cards)
    for (const { value } of membersOf(group)) groups.set(idOf(value), [...(groups.get(idOf(value)) ?? []), group]);
  const distinct = distinctKeys();
  return cards.map((card) => {
    const id = idOf(textOf(card, "uid"));
    const contact = contactOf(card, (id && groups.get(id)) || []);
    const reached = contact.details.find(({ name }) => name === "Phone" || name === "Email")?.value ?? "";
    return contactItem(distinct(`contact ${id || `${contact.name} ${reached}`}`), contact, limits);
  });
}

function membersOf(card: Component): Property[] {
  return [...all(card, "member"), ...all(card, "x-addressbookserver-member")];
}

function idOf(uid: string): string {
  return uid
    .trim()
    .replace(/^urn:uuid:/i, "")
    .toLowerCase();
}

function namesOf(card: Component): string[] {
  const [family, given, middle, prefix, suffix] = partsOf(all(card, "n")[0]?.value ?? "", ";");
  const whole = [prefix, given, middle, family, suffix].filter(Boolean).join(" ").replaceAll(",", " ");
  return [...all(card, "fn").map(({ value }) => unescaped(value)), whole].filter(Boolean);
}

function contactOf(card: Component, groups: Component[]): Contact {
  const [name = "", ...others] = namesOf(card);
  const fuller = others.filter((other) => !other.split(/\s+/).every((word) => name.includes(word)));
  const hasAddress = all(card, "adr").some(({ value }) => /[^;\s]/.test(value));
  const shown = card.properties.filter(({ name }) => !NOT_SHOWN.test(name) && !(name === "label" && hasAddress));
  const addresses = membersOf(card).flatMap(({ value }) => /^(?:mailto|tel):(.+)/i.exec(value)?.[1] ?? []);
  const details = [
    ...fuller.map((value) => ({ name: "Name", value })),
    ...shown.map((property) => detailOf(property, card)),
    { name: "Members", value: addresses.join(", ") },
  ].filter(({ value }) => value);
  // Google puts every contact in `myContacts`.
  const tags = [...categoriesOf(card), ...groups.flatMap((group) => namesOf(group)[0] ?? [])];
  return {
    name,
    details,
    notes: all(card, "note").map(({ value }) => unescaped(value)),
    tags: [...new Set(tags)].filter((tag) => tag !== "myContacts"),
    aliases: details.flatMap(({ name, value }) => (name === "Nickname" ? value.split(", ") : [])),
    private: [card, ...groups].some(isPrivate),
    unread: card.faults[0],
  };
}

function detailOf(property: Property, card: Component): Detail {
  const { name, value, parameters } = property;
  if (name === "x-android-custom") {
    const [kind = "", own = "", type = "", label] = partsOf(value, ";");
    const key = kind.replace(/.*\//, "");
    const [shown, types] = Object.hasOwn(ANDROID, key) ? ANDROID[key]! : [key, ""];
    return { name: shown, label: label || types.split(",")[Number(type)], value: own };
  }
  const own = name.replace(/^x-(?:ms-|evolution-|kaddressbook-x-)?/, "").replaceAll("-", " ");
  const shown = NAMES.get(name) ?? own.replace(/^./, (first) => first.toUpperCase());
  if (/^(?:Birthday|Anniversary|Date|Deathdate)$/.test(shown))
    return { name: shown, label: labelOf(property, card), value: dateOf(unescaped(value), parameters) };
  const isList = /^(?:adr|org|gender|nickname)$/.test(name);
  const parts = isList ? partsOf(value, name === "nickname" ? "," : ";") : [unescaped(value)];
  const text =
    parts
      .flatMap((part) => part.split("\n"))
      .filter(Boolean)
      .join(", ") ||
    (parameters.label ?? "");
  return { name: shown, label: labelOf(property, card), value: text.replace(/^(?:tel|mailto|x-apple):/i, "") };
}

/** Apple writes its own labels as `_$!<Spouse>!$_`, and the user's as they are. */
function labelOf(
  { parameters: { group, type = "", "x-service-type": service = "" } }: Property,
  card: Component,
): string {
  const custom = group && all(card, "x-ablabel").find(({ parameters }) => parameters.group === group)?.value;
  if (custom) return unescaped(custom).replace(/^_\$!<(.*)>!\$_$/, (_, own) => own.toLowerCase());
  const types = `${service},${type}`.toLowerCase().split(",");
  const telling = types.filter((each) => each && !IDLE_TYPE.test(each));
  return [...new Set(telling.map((each) => (each === "cell" ? "mobile" : each.replace(/^x-/, ""))))].join(", ");
}

/** Apple stores a birthday without a year in 1604. */
function dateOf(written: string, { "x-apple-omit-year": omitted = "1604" }: Property["parameters"]): string {
  const [, year, month, day] = /^(\d{4}|-)-?(0[1-9]|1[0-2])-?([0-3]\d)(?!\d)/.exec(written) ?? [];
  if (!year) return written;
  return `${Number(day)} ${monthName(Number(month))}${year === "-" || year === omitted ? "" : ` ${year}`}`;
}
