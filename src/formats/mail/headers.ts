/** What a message's headers say about its identity, its thread, its labels and its deletion. */
import { decodeWords } from "postal-mime";
import { addressesIn, type MailFacts } from "../../document/mail.ts";
import { itemHash, itemId } from "../item-id.ts";

/** `key` is in lower case. */
export type Header = { key: string; value: string };

const LONGEST_HEAD = 256 * 1024;
const MOST_PARENTS = 30;

/** Where Gmail, Thunderbird, mutt, Dovecot and Outlook keep a message's labels. */
const LABELS = /^(?:x-gmail-labels|x-mozilla-keys|x-label|x-keywords|keywords)$/;
/** Thunderbird's first five tags are stored by number. */
const NUMBERED_LABELS = ["Important", "Work", "Personal", "To Do", "Later"];
/** Gmail's export names its bin in the account's language. */
const BIN =
  /^(?:trash|bin|papierkorb|corbeille|papelera|cestino|prullenbak|lixeira|lixo|kosz|koš|papperskorgen|papirkurv|roskakori|çöp kutusu|корзина|кошик|ゴミ箱|휴지통|已删除邮件|垃圾桶)$/i;
/** "Re:" and "Fwd:" as mail programs write them in many languages, also after a list's name. */
const PREFIXES =
  /^(?:\s*(?:\[[^\]]{1,40}\]\s*)?(?:re|fwd?|aw|wg|sv|vs|vb|vl|antw|doorst|tr|rv|enc|res|rif|r|i|odp|pd|ynt|ilt|отв|回复|答复|转发|回覆|轉寄|返信|転送|회신|전달)(?:\[\d+\])?\s?[:：])+/i;

/** The headers of a message as it is stored. */
export function rawHeadersOf(raw: Uint8Array): string {
  const bytes = Buffer.from(raw.buffer, raw.byteOffset, Math.min(raw.length, LONGEST_HEAD));
  const ends = ["\n\n", "\n\r\n"].map((blank) => bytes.indexOf(blank)).filter((at) => at >= 0);
  return bytes.toString("utf8", 0, Math.min(bytes.length, ...ends));
}

function valueIn(head: string, name: string): string {
  const [, value = ""] = new RegExp(`^${name}:(.*(?:\\r?\\n[ \\t].*)*)`, "im").exec(head) ?? [];
  return value.replace(/\s+/g, " ").trim();
}

export function hasHeaders(head: string): boolean {
  return /^(?:from|to|cc|date|subject|content-type):/im.test(head);
}

function idsIn(value: string): string[] {
  return (value.match(/(?<=<)[^<>]+(?=>)/g) ?? value.match(/^\S+$/) ?? []).map((id) => id.replace(/\s/g, ""));
}

/** Its Message-ID, or else what a mail program never rewrites. */
export function messageKey(raw: Uint8Array): string {
  const head = rawHeadersOf(raw);
  const [id] = idsIn(valueIn(head, "message-id"));
  if (id) return id;
  const body = Buffer.from(raw.subarray(Buffer.byteLength(head))).toString("latin1", 0, 4096);
  return [...["from", "date", "subject"].map((name) => valueIn(head, name)), itemHash(body.replace(/\s+/g, ""))].join();
}

/** Mail programs only flag a deleted message, and leave it in the mailbox until that is compacted. */
export function isDeleted(head: string): boolean {
  const flags = (name: string): number => Number.parseInt(valueIn(head, name), 16);
  return (
    (flags("x-mozilla-status") & 0x8) !== 0 ||
    (flags("x-mozilla-status2") & 0x200000) !== 0 ||
    /^[A-Z]*D[A-Z]*$/.test(valueIn(head, "x-status")) ||
    labelsOf([{ key: "x-gmail-labels", value: valueIn(head, "x-gmail-labels") }]).some((label) => BIN.test(label))
  );
}

export function labelsOf(headers: Header[]): string[] {
  const labels = headers
    .filter(({ key }) => LABELS.test(key))
    .flatMap(
      ({ key, value }) => decodeWords(value).match(/keys|x-keywords/.test(key) ? /[^,\s]+/g : /"[^"]*"|[^,"]+/g) ?? [],
    )
    .map((label) => label.replaceAll('"', "").trim())
    .map((label) => NUMBERED_LABELS[Number(/^\$label(\d)$/.exec(label)?.[1]) - 1] ?? label);
  // The rest of those with a dollar sign are a mail program's own flags.
  return [...new Set(labels)].filter((label) => label !== "" && !/^(?:\$|(?:non|not)junk$)/i.test(label));
}

/** `shown` stands in for the key of a message that has none. `enclosed` are the keys of those that it forwards. */
export function threadOf(
  message: { key?: string; from: string[]; subject?: string; sent?: string; headers: Header[] },
  shown: string,
  enclosed: string[],
): Omit<MailFacts, "attached"> {
  const { subject = "", sent = "", headers } = message;
  const ids = (name: string): string[] => headers.flatMap(({ key, value }) => (key === name ? idsIn(value) : []));
  const id = itemId(message.key ?? ids("message-id")[0] ?? shown);
  const named = ["references", "x-forwarded-message-id", "in-reply-to"].flatMap(ids).concat(enclosed).map(itemId);
  const bare = subject.slice(0, 1000).replace(PREFIXES, "");
  const words = bare
    .replace(/^\s*\[[^\]]{1,40}\]/, "")
    .replace(/\s+/g, "")
    .toLowerCase();
  return {
    id,
    parents: [...new Set(named)].filter((each) => each !== id).slice(-MOST_PARENTS),
    subject: words && itemId(words),
    sender: itemId(addressesIn(message.from.join())[0] ?? ""),
    isReply: PREFIXES.test(subject.slice(0, 1000)) || undefined,
    sent: Date.parse(sent) || 0,
  };
}
