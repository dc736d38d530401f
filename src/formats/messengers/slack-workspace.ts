/** What a day file of Slack's export leaves to the lists above it: its channel, and the names behind its ids. */

import { basename, dirname } from "node:path";
import { stringOf, type Table, tableOf } from "./day.ts";
import { type List, listAbove } from "./slack-lists.ts";

export type Channel = { id?: string; title: string; isPrivate: boolean };

export type Workspace = {
  people: Map<string, string>;
  /** By id, and by the name of their folder. */
  channels: Map<string, Channel>;
};

const LISTS = ["users", "org_users", "channels", "groups", "mpims", "dms"];

let latest: { lists: List[]; workspace: Workspace } | undefined;

export function workspaceOf(location: string | undefined): Workspace {
  const lists = LISTS.map((name) => (location ? listAbove(location, name) : []));
  if (!latest?.lists.every((list, at) => list === lists[at])) latest = { lists, workspace: fromLists(lists) };
  return latest.workspace;
}

/** A file's channel is public only where `channels.json` says so. An upload has no folder, and was sent to be shared. */
export function channelOf(location: string | undefined, { channels }: Workspace): Channel {
  if (!location) return { title: "Slack", isPrivate: false };
  const folder = basename(dirname(location)).normalize();
  return channels.get(folder) ?? { title: folder || "Slack", isPrivate: true };
}

/** Of an entry in `users.json`, or of the profile that a message carries. */
export function nameOf(user: Table): string {
  const { real_name: real, display_name: shown } = tableOf(user.profile);
  return [user.real_name, real, user.display_name, shown, user.name].map(stringOf).find(Boolean) ?? "";
}

function fromLists([own = [], others = [], open = [], closed = [], groups = [], direct = []]: List[]): Workspace {
  const people = new Map([...others, ...own].map((user) => [stringOf(user.id), nameOf(user)]));
  const channels = new Map<string, Channel>();
  // The private ones come last, and so win a name that two lists have.
  for (const list of [open, closed, groups, direct])
    for (const entry of list) {
      const [id, name] = [stringOf(entry.id), stringOf(entry.name).normalize()];
      const members = Array.isArray(entry.members) ? entry.members.map((each) => people.get(each) || each) : [];
      const isDirect = list === groups || list === direct;
      const title = isDirect ? `Direct messages: ${members.map(stringOf).join(", ")}` : `#${name}`;
      const channel = { id, title, isPrivate: list !== open || entry.is_private === true };
      for (const key of [id, name]) if (key) channels.set(key, channel);
    }
  return { people, channels };
}
