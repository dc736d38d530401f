/** One day of one channel of Slack's export. */

import { basename } from "node:path";
import { findDate } from "../../language/dates.ts";
import { localTime } from "../../language/days.ts";
import type { ExtractOptions } from "../extracted.ts";
import { SLACK_DAY } from "../formats.ts";
import type { Item } from "../items.ts";
import { dayItem, stringOf, type Table, type Turn, tableOf, tablesOf } from "./day.ts";
import { parseExport } from "./export-json.ts";
import { messageText, type Names } from "./slack-text.ts";
import { type Channel, channelOf, nameOf, type Workspace, workspaceOf } from "./slack-workspace.ts";

/** Their text names the person already: "@Ann has joined the channel". */
const NOTICE = /^(?:channel|group)_|^bot_(?:add|remove|enable|disable)$|pinned_item$/;

export async function split(bytes: Uint8Array, { location, limits }: ExtractOptions): Promise<Item[] | null> {
  const json = await parseExport(bytes, "Slack");
  if (!Array.isArray(json)) return null;
  const entries = tablesOf(json);
  const messages = asLastEdited(entries);
  const workspace = workspaceOf(location);
  const channel = channelOf(location, workspace);
  const [unknown, nameless] = [[] as string[], new Set<string>()];
  const names = namesIn(messages, workspace, channel, { unknown, nameless });
  const named = location && SLACK_DAY.test(location) ? findDate(basename(location)) : null;
  const date = named ?? findDate(moment(messages[0]?.ts));
  const threadOf = threadNamer(messages, names);
  const turns = messages.map((message): Turn => {
    const { type = "message", subtype, ts } = message;
    const [day, time = ""] = moment(ts).split(" ");
    const text = messageText(message, names);
    if (type !== "message" || (!text && subtype && subtype !== "bot_message" && !message.room))
      unknown.push(stringOf(subtype ?? type));
    const speaker = NOTICE.test(stringOf(subtype)) ? undefined : writerOf(message, names);
    // Slack cuts its files at a midnight of its own.
    return { time, speaker, remark: day === date ? undefined : day, text, thread: threadOf(message) };
  });
  const lacksNames = nameless.size > 0 && workspace.people.size === 0;
  const doubt = lacksNames ? "has ids for names, since no users.json lies in the folder above its own" : undefined;
  const key = channel.id && named ? `${channel.id} ${named}` : stringOf(entries[0]?.ts);
  const day = { chat: channel.title, date, turns, private: channel.isPrivate, unknown, doubt };
  return [dayItem(`slack ${key}`, day, limits)];
}

/** An export with full history has an entry for each edit and deletion. What was replaced or deleted is left out. */
function asLastEdited(entries: Table[]): Table[] {
  const messages = new Map<unknown, Table>();
  const deleted = new Set<unknown>();
  for (const entry of entries.toSorted((a, b) => Number(stringOf(a.ts)) - Number(stringOf(b.ts)))) {
    const { subtype, ts, message, original, previous_message: previous } = entry;
    const target = entry.deleted_ts ?? entry.original_ts ?? tableOf(message ?? original ?? previous).ts ?? ts;
    if (subtype === "message_deleted") deleted.add(target);
    else if (subtype === "message_changed") {
      const before = messages.get(target) ?? tableOf(original);
      const after = { ...before, blocks: undefined, ...tableOf(message ?? entry) };
      messages.set(target, { ...after, subtype: before.subtype, ts: target });
    } else if (subtype !== "tombstone" && subtype !== "message_replied")
      messages.set(ts === undefined || messages.has(ts) ? entry : ts, entry);
  }
  return [...messages].filter(([ts]) => !deleted.has(ts)).map(([, message]) => message);
}

function namesIn(
  messages: Table[],
  { people, channels }: Workspace,
  here: Channel,
  { unknown, nameless }: { unknown: string[]; nameless: Set<string> },
): Names {
  // A guest from another workspace is in no list.
  const guests = new Map(
    messages.flatMap(({ user, user_profile: profile }) => (profile ? [[user, nameOf(tableOf(profile))]] : [])),
  );
  return {
    person(id, label) {
      const name = people.get(id) || guests.get(id) || label || (id === "USLACKBOT" ? "Slackbot" : "");
      if (!name) nameless.add(id);
      return name || id;
    },
    channel(id, label) {
      const channel = channels.get(id);
      // Slack does not show its name to those outside it either.
      if (channel?.isPrivate && !here.isPrivate && !label) return "(a closed channel)";
      const title = channel?.title ?? `#${label || id}`;
      // As code, since a bare `#private` is a tag, and would make the whole day private.
      return title.startsWith("#") ? `\`${title}\`` : title;
    },
    unknown: (kind) => unknown.push(kind),
  };
}

function writerOf({ user, username, bot_id: bot, bot_profile: profile, comment }: Table, names: Names): string {
  const app = stringOf(username) || stringOf(tableOf(profile).name);
  const id = stringOf(user ?? tableOf(comment).user);
  return id ? names.person(id, app) : app || (bot ? "Bot" : "");
}

/** A heading never quotes a thread's first message, which may be of a day that is forgotten or private. */
function threadNamer(messages: Table[], names: Names): (message: Table) => string | undefined {
  const [headings, uses] = [new Map<unknown, string>(), new Map<string, number>()];
  const byTs = new Map(messages.map((message) => [message.ts, message]));
  for (const { ts, thread_ts: thread, parent_user_id: user } of messages) {
    if (!thread || thread === ts || headings.has(thread)) continue;
    const by = writerOf(byTs.get(thread) ?? { user }, names);
    const began = byTs.has(thread) ? `at ${moment(thread).slice(11)}` : `on ${moment(thread).replace(" ", " at ")}`;
    const name = `Thread begun ${by && `by ${by} `}${began}`;
    uses.set(name, (uses.get(name) ?? 0) + 1);
    headings.set(thread, uses.get(name) === 1 ? name : `${name} (${uses.get(name)})`);
  }
  return ({ ts, thread_ts: thread }) => headings.get(thread ?? ts);
}

/** As `2024-03-05 10:00` on this machine's clock, since Slack shows each reader their own. Empty for what is no time. */
function moment(ts: unknown): string {
  const seconds = /^\d{9,10}(?=\.|$)/.exec(stringOf(ts))?.[0];
  return seconds ? localTime(new Date(Number(seconds) * 1000)).slice(0, 16) : "";
}
