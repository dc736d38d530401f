import { describe, expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { attributed } from "../../src/document/dated-lines.ts";
import { readableText, unitsOf } from "../../src/document/units.ts";
import { WHATSAPP } from "../../src/formats/formats.ts";
import { split as slack } from "../../src/formats/messengers/slack.ts";
import { split as telegram } from "../../src/formats/messengers/telegram.ts";
import { split as whatsapp } from "../../src/formats/messengers/whatsapp.ts";
import { chooseExtension } from "../../src/formats/sniff.ts";
import { indexed } from "../indexing/support.ts";
import { seeded } from "../support/random.ts";
import { sandbox } from "../support/sandbox.ts";
import { itemsOf } from "./items.ts";

const isWhatsApp = (text: string | Buffer) => chooseExtension("txt", Buffer.from(text)) === WHATSAPP;
const speakers = ({ blocks }) => blocks.map(({ speaker }) => speaker);

describe("WhatsApp", () => {
  test.each([
    "14/03/2023, 21:12 - ",
    "3/14/23, 9:12\u202fPM - ",
    "14/3/2023, 9:12 p.\u00a0m. - ",
    "14.03.23, 21:12 - ",
    "14.03.23, 9:12 abends - ",
    "14-03-2023 21:12 - ",
    "14/03/23 21.12 - ",
    "14.3.2023 klo 21.12 - ",
    "14.03.2023 г., 21:12 - ",
    "14/03/2023 à 21:12 - ",
    "2023-03-14, 9:12 p.m. - ",
    "2023-03-14 21 h 12 - ",
    "2023. 3. 14. 오후 9:12 - ",
    "2023/3/14 晚上9:12 - ",
    "2023/03/14 午後9:12 - ",
    "14.03.2023 ÖS 9:12 - ",
    "21:12, 14/03/2023 - ",
    "14/3/66 21:12 - ",
    "١٤\u200f/٣\u200f/٢٠٢٣، ٩:١٢ م - ",
    "۱۴۰۱/۱۲/۲۳،\u200f ۲۱:۱۲ - ",
    "१४/३/२३, ९:१२ pm - ",
    "[14/03/2023, 21:12:05] ",
    "[3/14/23, 9:12:05\u202fPM] ",
    "[14.03.23, 21:12:05] ",
    "[2023-03-14 21:12:05] ",
    "[2023/3/14 下午9:12:05] ",
    "[21:12, 14/03/2023] ",
    "14/03/2023 21:12:05: ",
  ])("reads the stamp %p", async (stamp) => {
    const text = `${stamp}Bo: Noon: yes\n${stamp}Ada Ek: <Media omitted>\n`;
    expect(isWhatsApp(text)).toBe(true);
    expect(await itemsOf(whatsapp, text)).toMatchObject([
      { date: "2023-03-14", text: "[21:12] Bo: Noon: yes\n\n[21:12] Ada Ek: <Media omitted>", unread: undefined },
    ]);
  });

  test.each([
    { dates: "01/02/24 03/02/24 13/02/24", first: "2024-02-01" },
    { dates: "01/02/24 01/03/24 01/13/24", first: "2024-01-02" },
    { dates: "01/12/24 02/01/24", first: "2024-01-12" },
    { dates: "01.02.24 01.03.24", first: "2024-02-01" },
    { dates: "01/02/24", first: "2024-02-01", isInDoubt: true },
    { dates: "1/2/24", time: "9:00 AM", first: "2024-01-02", isInDoubt: true },
    { dates: "1/2/24 1/3/24 1/5/24", first: "2024-01-02", isInDoubt: true },
    { dates: "02/02/24", first: "2024-02-02" },
    { dates: "14-03-23 15-03-23", first: "2023-03-14" },
  ])("settles $dates from the whole file", async ({ dates, time = "09:00", first, isInDoubt = false }) => {
    const [day] = await itemsOf(whatsapp, dates.replace(/(\S+) ?/g, `$1, ${time} - Bo: Hi\n`));
    expect([day.date, day.unread?.includes("read two ways") ?? false]).toEqual([first, isInDoubt]);
  });

  test("a no-break space may follow the speaker", async () => {
    expect(await itemsOf(whatsapp, "14/03/2023, 09:00 - Bo:\u00a0Hi")).toMatchObject([{ fields: { from: ["Bo"] } }]);
  });

  test("midnight and noon of a twelve-hour clock", async () => {
    const [day] = await itemsOf(whatsapp, "3/14/23, 12:05 AM - Bo: a\n3/14/23, 12:05 PM - Bo: b");
    expect(day.text).toBe("[00:05] Bo: a\n\n[12:05] Bo: b");
  });

  test("an iPhone's notices have no speaker, and its marks are dropped", async () => {
    const [day] = await itemsOf(
      whatsapp,
      [
        "\ufeff[14/03/2023, 09:00:00] Flat 4: \u200eMessages and calls are end-to-end encrypted.",
        "[14/03/2023, 09:01:00] ~\u202fjo 🌱: It is ~90~ 95",
        "",
        "# not a heading",
        "[01/01/2020, 10:00] Cy: pasted",
        "\u200e[14/03/2023, 09:02:00] \u202a+44 7700 900456\u202c: \u200e<attached: 0001-lease.pdf>",
      ].join("\r\n"),
    );
    expect(day.text.split("\n")).toEqual([
      "[09:00] Messages and calls are end-to-end encrypted.",
      "",
      "[09:01] jo 🌱: It is ~~90~~ 95",
      "",
      "# not a heading",
      "[01/01/2020, 10:00] Cy: pasted",
      "",
      "[09:02] +44 7700 900456: <attached: 0001-lease.pdf>",
    ]);
    expect([...new Set(speakers(day))]).toEqual([undefined, "jo 🌱", "+44 7700 900456"]);
    expect(day).toMatchObject({ title: "WhatsApp: Flat 4", fields: { from: ["jo 🌱", "+44 7700 900456"] } });
    expect(day.blocks.map(({ kind }) => kind)).not.toContain("heading");
  });

  test("an export that was appended to one from another phone keeps its days", async () => {
    const days = await itemsOf(whatsapp, "14/03/2023, 09:00 - Bo: a\n[15/03/2023, 09:00:00] Bo: b");
    expect(days.map(({ date }) => date)).toEqual(["2023-03-14", "2023-03-15"]);
  });

  test("a speaker of any name is given once, and also to the later sentences", async () => {
    const [day] = await itemsOf(whatsapp, "14/03/2023, 09:00 - mum ❤️: It leaks. Ring Terry.");
    const units = unitsOf(day, { start: 0, end: day.text.length });
    expect([readableText(units), readableText(units.slice(1))]).toEqual([day.text, "mum ❤️: Ring Terry."]);
    expect(attributed({ text: day.text, speaker: "mum ❤️" })).toBe(day.text);
  });

  test("a colon in Android's notice makes no speaker, and the file names the chat", async () => {
    const text = '14/03/2023, 09:00 - Bo changed the subject from "A" to "Plan: B"\n14/03/2023, 09:01 - Bo: Hi';
    const [day] = await itemsOf(whatsapp, text, "/a/WhatsApp Chat with Flat 4.txt");
    expect([day.title, speakers(day)]).toEqual(["WhatsApp Chat with Flat 4", [undefined, "Bo"]]);
  });

  test.each([
    "[2023-03-14 09:12:01] INFO: started\n[2023-03-14 09:12:02] ERROR: failed\n[2023-03-14 09:12:03] INFO: done",
    "[14/03/2023 09:12:01] local.INFO: started\n[14/03/2023 09:12:02] local.ERROR: failed",
    "[14/03/2023, 09:12:01] sshd: started\n[14/03/2023, 09:12:02] cron: ran\n[14/03/2023, 09:12:03] cron: ran",
    "[2023-03-14 09:12:01] Loader: started\n[2023-03-14 09:12:02] Cache: warm",
    "14/03/2023 09:12:01 - Loader: started\n14/03/2023 09:12:02 - Cache: warm",
    "14/03/2023, 09:12 - Went to the dentist\n15/03/2023, 10:00 - Note: buy milk\n16/03/2023, 10:00 - Ran 5 km",
    "14/03/2023, 09:12 - Weight: 80\n15/03/2023, 09:10 - Weight: 79",
    "14/03/2023, 09:12 - Deleted WhatsApp. It felt good.\n15/03/2023, 09:10 - Slept well",
    "[2023-03-14 09:12] Monday: rain\n[2023-03-15 09:12] Tuesday: sun",
    "Minutes\n14/03/2023, 09:12 - Bo: Hi\n14/03/2023, 09:13 - Ada: Hi",
    "1. Buy milk",
  ])("%p is ordinary text", (text) => expect(isWhatsApp(text)).toBe(false));

  test("a day keeps its key and its bytes while the file grows or loses its beginning", async () => {
    const lines = ["13/03/2023, 09:00 - Åsa: Hej", "14/03/2023, 09:00 - Bo: Två", "14/03/2023, 09:05 - Åsa: Ja"];
    const text = `${lines.join("\n")}\n`;
    const whole = await itemsOf(whatsapp, text);
    for (const { start, source } of whole) expect(Buffer.from(text).indexOf(source)).toBe(start);
    expect((await itemsOf(whatsapp, lines[1], "/renamed.txt"))[0].key).toBe(whole[1].key);
    expect((await itemsOf(whatsapp, "14/03/2023, 09:00 - Cy: Hi"))[0].key).not.toBe(whole[1].key);
    const wide = Buffer.from(`\ufeff${text}`, "utf16le");
    expect([isWhatsApp(wide), (await itemsOf(whatsapp, wide)).map(({ key }) => key)]).toEqual([
      true,
      whole.map(({ key }) => key),
    ]);
  });

  test("a day is parsed again once a later one settles the order", async () => {
    const first = "01/02/24, 09:00 - Bo: Hi\n";
    const [[before], [after]] = [
      await itemsOf(whatsapp, first),
      await itemsOf(whatsapp, `${first}01/13/24, 09:00 - Bo: x`),
    ];
    expect([before.date, after.date, after.key]).toEqual(["2024-02-01", "2024-01-02", before.key]);
    expect(String(after.source)).not.toBe(String(before.source));
  });

  test("any chat, stamped as a locale does it, gives back its days and speakers", async () => {
    const locales =
      "en-US en-GB en-IN en-CA de fr es es-MX pt-BR nl sv fi pl ru tr he ar-EG fa bn mr th vi id ko ja zh-TW";
    for (const [seed, locale] of locales.split(" ").entries()) {
      const random = seeded(seed);
      const format = new Intl.DateTimeFormat(locale, { dateStyle: "short", timeStyle: "short", timeZone: "UTC" });
      let moment = Date.UTC(2023, random.int(12), 1);
      const said = Array.from({ length: 40 }, () => {
        moment += random.int(4000) * 60_000;
        return { at: new Date(moment), who: random.pick(["Bo", "Ada Ek", "李雷"]) };
      });
      const days = await itemsOf(whatsapp, said.map(({ at, who }) => `${format.format(at)} - ${who}: x\n`).join(""));
      expect([locale, days.flatMap(({ date, text }) => text.split("\n\n").map((line) => `${date} ${line}`))]).toEqual([
        locale,
        said.map(({ at, who }) => `${at.toISOString().slice(0, 16).replace("T", " [")}] ${who}: x`),
      ]);
    }
  });
});

const LISTS = {
  "users.json": [
    { id: "U1", name: "pia", profile: { real_name: "Pia Holt" } },
    { id: "U2", name: "ravi", real_name: "Ravi Sen" },
  ],
  "channels.json": [{ id: "C01", name: "ops", members: [] }],
  "groups.json": [{ id: "G01", name: "layoffs" }],
  "dms.json": [{ id: "D01", members: ["U1", "U2"] }],
};
const asFiles = (files: object) =>
  Object.fromEntries(Object.entries(files).map(([path, json]) => [path, JSON.stringify(json)]));
/** The tests' clock is UTC, on which the first is at 10:00 on 5 March 2024. */
const post = (minute: number, text: string, more = {}) => ({
  type: "message",
  user: "U1",
  ts: `${1709632800 + minute * 60}.000100`,
  text,
  ...more,
});

async function slackDay(messages: object[], folder = "ops", lists: object = LISTS) {
  await using box = sandbox(asFiles({ ...lists, [`${folder}/2024-03-05.json`]: messages }));
  const location = `${box.notes}/${folder}/2024-03-05.json`;
  return (await itemsOf(slack, readFileSync(location), location))[0];
}

describe("Slack", () => {
  /** A day is held back while it or its lists are younger than a tick of the file system's clock. */
  const tick = () => Bun.sleep(20);
  async function settled(...given: Parameters<typeof indexed>) {
    const brain = await indexed(...given);
    await tick();
    return brain;
  }

  test.each([
    [{ text: "<@U2> see <#C01> <!here> <!subteam^S1|@infra>" }, "Pia Holt: @Ravi Sen see `#ops` @here @infra"],
    [{ text: "in <#G01|>" }, "Pia Holt: in (a closed channel)"],
    [
      { text: "<https://a.example/?x=1&amp;y|plan> &lt;b&gt; ~old~" },
      "Pia Holt: [plan](https://a.example/?x=1&y) <b> ~~old~~",
    ],
    [{ text: "<mailto:a@b.example|a@b.example> <!date^1^{date} at {time}|1 May>" }, "Pia Holt: a@b.example 1 May"],
    [{ text: "run ```a\nb``` now" }, "Pia Holt: run \n```\na\nb\n```\n now"],
    [{ text: "Hi", user: "U9", user_profile: { real_name: "Guest Gil" } }, "Guest Gil: Hi"],
    [{ text: "<@U1> has joined the channel", subtype: "channel_join" }, "@Pia Holt has joined the channel"],
    [{ files: [{ name: "plan.pdf", title: "Plan" }, { mode: "tombstone" }] }, "Pia Holt: [File: Plan, plan.pdf]"],
    [
      {
        user: undefined,
        username: "CI",
        attachments: [{ title: "Build", fields: [{ title: "State", value: "red" }] }],
      },
      "CI: Build\nState: red",
    ],
    [
      {
        text: "Deploy",
        blocks: [{ type: "section", text: { type: "mrkdwn", text: "Deploy by <@U2>" } }, { type: "divider" }],
      },
      "Pia Holt: Deploy by @Ravi Sen",
    ],
    [
      {
        blocks: [
          {
            type: "rich_text",
            elements: [
              {
                type: "rich_text_section",
                elements: [
                  { type: "user", user_id: "U2" },
                  { type: "text", text: " go" },
                ],
              },
            ],
          },
        ],
      },
      "Pia Holt: @Ravi Sen go",
    ],
  ])("shows %j", async (message, shown) => {
    expect(await slackDay([post(0, "", message)])).toMatchObject({ text: `[10:00] ${shown}`, unread: undefined });
  });

  test("a thread stands in one piece, and its heading has the day of the file", async () => {
    const thread = { thread_ts: post(0, "").ts };
    const day = await slackDay([
      post(0, "When?", thread),
      post(1, "Lunch"),
      post(2, "Thursday", { ...thread, user: "U2" }),
      post(3, "Late", { thread_ts: post(-1440, "").ts, parent_user_id: "U2" }),
    ]);
    expect(day.text.split("\n\n")).toEqual([
      "[10:01] Pia Holt: Lunch",
      "# Thread begun by Pia Holt at 10:00",
      "[10:00] Pia Holt: When?",
      "[10:02] Ravi Sen: Thursday",
      "# Thread begun by Ravi Sen on 2024-03-04 at 10:00",
      "[10:03] Pia Holt: Late",
    ]);
    expect(day.blocks.flatMap(({ date }) => date ?? [])).toEqual(["2024-03-05", "2024-03-05"]);
  });

  test("what was edited away or deleted is gone", async () => {
    const [kept, gone] = [post(0, "Monday"), post(1, "Oops")];
    const edits = [
      post(2, "Friday", { subtype: "message_changed", original: kept }),
      post(3, "", { subtype: "message_deleted", original: gone }),
    ];
    expect((await slackDay([kept, gone, ...edits])).text).toBe("[10:00] Pia Holt: Friday");
  });

  test.each([
    { folder: "ops", title: "#ops", private: false },
    { folder: "layoffs", title: "#layoffs", private: true },
    { folder: "D01", title: "Direct messages: Pia Holt, Ravi Sen", private: true },
    { folder: "unlisted", title: "unlisted", private: true },
  ])("only what channels.json lists is public: $folder", async ({ folder, ...facts }) => {
    expect(await slackDay([post(0, "Hi")], folder)).toMatchObject(facts);
  });

  test("says what it does not know", async () => {
    expect((await slackDay([post(0, "Hi", { blocks: [{ type: "hologram" }] })])).unread).toContain("unknown hologram");
    expect((await slackDay([post(0, "Hi")], "ops", {})).unread).toContain("no users.json");
  });

  test("a day follows the lists above it, though its own file is unchanged", async () => {
    await using brain = await settled(asFiles({ ...LISTS, "ops/2024-03-05.json": [post(0, "The drill")] }));
    const shared = async () => {
      await tick();
      return (await brain.search("drill", { includePrivate: false })).hits.map(({ text }) => text);
    };
    expect(await shared()).toEqual(["[10:00] Pia Holt: The drill"]);
    brain.write(asFiles({ "users.json": [{ id: "U1", real_name: "Pia Lund" }] }));
    expect(await shared()).not.toEqual(["[10:00] Pia Holt: The drill"]);
    await brain.index();
    expect(await shared()).toEqual(["[10:00] Pia Lund: The drill"]);
    brain.write(asFiles({ "channels.json": [], "groups.json": LISTS["channels.json"] }));
    expect(await shared()).toEqual([]);
    await brain.index();
    expect([await shared(), await brain.found("drill")]).toEqual([[], ["ops/2024-03-05.json"]]);
  });

  test("a link to a channel is no private mark, but a typed tag is", async () => {
    await using brain = await settled(
      asFiles({
        ...LISTS,
        "channels.json": [...LISTS["channels.json"], { id: "C02", name: "private" }],
        "ops/2024-03-05.json": [post(0, "The drill is in <#C02|private>, or <#C02>")],
        "ops/2024-03-06.json": [post(1440, "The drill failed #private, see <#C01>")],
      }),
    );
    const { hits } = await brain.search("drill", { includePrivate: false });
    expect(hits.map(({ path }) => path)).toEqual(["ops/2024-03-05.json"]);
  });

  test("an export is read without a mask, and its private days stay here", async () => {
    await using brain = await settled(
      asFiles({
        ...LISTS,
        "ops/2024-03-05.json": [post(0, "The drill, <@U2>")],
        "D01/2024-03-05.json": [
          { text: `drill ${"x ".repeat(9000)}`, user: "U1", type: "message", ts: "1709632800.1" },
        ],
        "app/channels.json": [{ id: 1 }],
        "app/views/2024-03-05.json": [{ drill: 1 }],
      }),
    );
    expect(brain.result.leftOut).toMatchObject([{ code: "text", count: 2 }]);
    expect(await brain.found("drill")).toEqual(["D01/2024-03-05.json", "ops/2024-03-05.json"]);
    expect((await brain.search("drill", { includePrivate: false })).hits).toMatchObject([
      { date: "2024-03-05", text: expect.stringContaining("[10:00] Pia Holt: The drill, @Ravi Sen") },
    ]);
  });
});

const sent = (id: number, more: object) => ({ id, type: "message", date: "2024-03-05T10:00:00", from: "Bo", ...more });
const chat = (messages: object[], more = {}) => ({ name: "Hut", type: "private_group", id: 7, messages, ...more });

describe("Telegram", () => {
  test.each([
    [
      {
        text: [
          "Code ",
          { type: "strikethrough", text: "1" },
          " ",
          { type: "text_link", text: "map", href: "https://a.example" },
        ],
      },
      "Bo: Code ~~1~~ [map](https://a.example)",
    ],
    [{ text: "Sale", forwarded_from: "Shop" }, "Bo (forwarded from Shop): Sale"],
    [{ text: "Hi", from: null }, "Deleted Account: Hi"],
    [{ text: "Look", photo: "(File not included.)" }, "Bo: Look\n[Photo]"],
    [{ file: "files/lease.pdf" }, "Bo: [File: lease.pdf]"],
    [{ file: "voice/1.ogg", media_type: "voice_message" }, "Bo: [Voice message]"],
    [{ place_name: "Hut", location_information: { latitude: 1.5, longitude: 2 } }, "Bo: [Location: Hut, 1.5, 2]"],
    [{ contact_information: { first_name: "Cy", phone_number: "+1 555" } }, "Bo: [Contact: Cy, +1 555]"],
    [
      {
        poll: {
          question: "When?",
          answers: [
            { text: "May", voters: 2 },
            { text: "June", voters: 1 },
          ],
        },
      },
      "Bo: [Poll: When?]\n- May (2 votes)\n- June (1 vote)",
    ],
    [{ type: "service", actor: "Bo", action: "invite_members", members: ["Cy", null] }, "Bo added Cy, Deleted Account"],
    [{ type: "service", actor: "Bo", action: "edit_group_photo" }, "Bo (edit group photo)"],
  ])("shows %j", async (message, shown) => {
    expect(await itemsOf(telegram, chat([sent(1, message)]))).toMatchObject([
      { title: "Hut", date: "2024-03-05", text: `[10:00] ${shown}`, unread: undefined },
    ]);
  });

  test("topics are apart, and a reply names whom it answers without their words", async () => {
    const days = await itemsOf(
      telegram,
      chat([
        sent(1, { type: "service", actor: "Bo", action: "topic_created", title: "Roof" }),
        sent(2, { text: "Slate?", reply_to_message_id: 1 }),
        sent(3, { text: "Tea" }),
        sent(4, { text: "Yes", from: "Cy", reply_to_message_id: 2, date: "2024-03-06T08:00:00" }),
      ]),
    );
    expect(days.map(({ title, text }) => [title, text])).toEqual([
      ["Hut / Roof", '[10:00] Bo began the topic "Roof"\n\n[10:00] Bo: Slate?'],
      ["Hut", "[10:00] Bo: Tea"],
      ["Hut / Roof", "[08:00] Cy (reply to Bo): Yes"],
    ]);
  });

  test("an account has the keys of its chats' own exports, its contacts, and private login codes", async () => {
    const hi = [sent(1, { text: "Hi" })];
    const account = {
      about: "Here is the data you requested from Telegram.",
      contacts: { list: [{ first_name: "Ann", last_name: "Okoro", phone_number: "00447700900456" }] },
      chats: { list: [chat(hi), chat(hi, { id: 777000, name: "Telegram" })] },
      left_chats: { list: [chat(hi, { id: 9, name: undefined, type: "saved_messages" })] },
      wallet: {},
    };
    const items = await itemsOf(telegram, account);
    expect(chooseExtension("json", Buffer.from(JSON.stringify(account)))).toBe("telegram.json");
    expect(items).toMatchObject([
      { key: (await itemsOf(telegram, chat(hi, { name: "Renamed" })))[0].key, private: false },
      { title: "Telegram", private: true },
      { title: "Saved Messages" },
      { text: "Contact: Ann Okoro; Phone: +447700900456 or 07700 900456" },
      { unread: "has parts that were not read (unknown wallet)" },
    ]);
    expect(new Set(items.map(({ key }) => key)).size).toBe(5);
  });

  test("says what it does not know, takes Telegram's own escapes, and refuses a file that is cut off", async () => {
    const json = JSON.stringify(chat([sent(1, { text: "a@b \\x", hologram: {}, date: "5/3 10:00" })])).replace(
      "@",
      "\\x0B",
    );
    expect(await itemsOf(telegram, json)).toMatchObject([
      { text: "[10:00] Bo: a\vb \\x", unread: "has parts that were not read (unknown date; unknown hologram)" },
    ]);
    await expect(itemsOf(telegram, json.slice(0, -5))).rejects.toThrow("export it from Telegram again");
  });

  test.each([
    { name: "x", type: "module", messages: [{ role: "user" }] },
    { about: "Us", contacts: {} },
  ])("%j is ordinary JSON", (json) => expect(chooseExtension("json", Buffer.from(JSON.stringify(json)))).toBe("json"));
});
