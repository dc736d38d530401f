/** Mail as a mail program shows it. */
import { expect, test } from "bun:test";
import { cutText } from "../../src/document/cut.ts";
import { parseBlocks } from "../../src/document/markdown.ts";
import { mbox } from "../formats/builders.ts";
import { indexed, read } from "../indexing/support.ts";
import { seeded } from "../support/random.ts";
import { itemOf, message, quoting } from "./support.ts";

const FIRST =
  "The boiler service costs 480 euros and we can come on 12 May.\n\nCan you be at home between nine and noon?";
const HTML = "Content-Type: text/html; charset=utf-8";

/** The body of each message as it is indexed, by its id. */
async function bodies(messages: Parameters<typeof message>[0][]) {
  await using brain = await indexed({
    "in.mbox": mbox(...messages.map((each, at) => message({ day: at + 1, ...each }))),
  });
  const { store } = brain.workspace;
  const documents = await store.documents({});
  const texts = await store.texts(documents.map(({ id }) => id));
  return messages.map(({ id }) =>
    texts.get(documents.find(({ item }) => item === itemOf(id))?.id)?.replace(/^[\s\S]*?(?:\n\n|$)/, ""),
  );
}

test.each([
  ["above the quotation", `Yes.\n\n${quoting(FIRST)}`, "Yes."],
  ["below it", `${quoting(FIRST)}\n\nYes.`, "Yes."],
  [
    "between its lines",
    "> costs 480 euros and we\n\nToo much.\n\n> Can you be at home\n> between nine and noon?\n\nYes.",
    "Too much.\n\nYes.",
  ],
  [
    "with a wrapped attribution",
    `Ja.\n\nAm Fr., 1. März 2024 um 10:00 Uhr schrieb Pia Holt <\npia@example.com>:\n\n> ${FIRST.replace("\n\n", "\n>\n> ")}`,
    "Ja.",
  ],
  [
    "in Outlook",
    `Yes.\n\n-----Original Message-----\nFrom: Pia Holt\nSent: Friday, 1 March 2024 10:00\nTo: Ravi\nSubject: Boiler\n\n${FIRST}`,
    "Yes.",
  ],
  [
    "typed into Outlook's quotation",
    `See below.\n\n________________\nVon: Pia <pia@example.com>\nGesendet: 1. März 2024 10:00\nBetreff: Boiler\n\n${FIRST} [RS] Only until ten`,
    "See below.\n\n[…]? [RS] Only until ten",
  ],
  ["with nothing to mark the quotation", `Yes.\n\n${FIRST}\n\nRavi`, "Yes.\n\n[…]\n\nRavi"],
  [
    "with lines that look like headers",
    "Booked:\n\nDate: 12 March 2025\nTime: 14:30\nRoom: Walrus\n\nRavi",
    "Booked:\n\nDate: 12 March 2025\nTime: 14:30\nRoom: Walrus\n\nRavi",
  ],
  ["with a word added to a quoted line", `> ${FIRST.split("\n")[0]} NO, 14`, "> […]. NO, 14"],
  ["that repeats a few words", "480 euros and we can come? Fine.", "480 euros and we can come? Fine."],
  [
    "that quotes something else",
    `The manual says:\n> Bleed the radiators first.\n\n${quoting(FIRST)}`,
    "The manual says:\n> Bleed the radiators first.",
  ],
])("a reply %s keeps only its own words", async (_, body, shown) => {
  expect(
    await bodies([
      { id: "a", subject: "Boiler", body: FIRST },
      { id: "b", to: ["a"], body },
    ]),
  ).toEqual([FIRST, shown]);
});

test("a quotation in HTML, or in a script without spaces", async () => {
  const html = `<p>Yes.</p><div>On 1 Mar 2024, at 10:00, Pia wrote:</div><blockquote>${FIRST.replace("\n\n", "<br><br>")}</blockquote>`;
  const japanese = "見積書は来週の火曜日までに送ります。よろしくお願いします。";
  const all = await bodies([
    { id: "a", body: FIRST },
    { id: "b", to: ["a"], body: html, headers: HTML },
    { id: "c", body: japanese },
    {
      id: "d",
      to: ["c"],
      body: `承知しました。\n\n2024年3月1日(金) 10:00 Pia <pia@example.com>:\n> ${japanese.replace("でに", "で\n> に")}`,
    },
  ]);
  expect([all[1], all[3]]).toEqual(["Yes.", "承知しました。"]);
});

test("a quotation whose original is not there is kept, once", async () => {
  const first = `Yes.\n\n${quoting(FIRST)}`;
  const all = await bodies([
    { id: "b", to: ["a"], body: first },
    { id: "c", to: ["a", "b"], body: `Good.\n\n${quoting(first)}` },
  ]);
  expect(all).toEqual([expect.stringContaining("480 euros"), "Good."]);
});

test.each(["-- \nPia's Plumbing\n+44 20 7946 0000", "Pia Holt\nPia's Plumbing\n+44 20 7946 0000"])(
  "a signature is kept once: %j",
  async (signature) => {
    const changed = signature.replace("0000", "1111");
    const all = await bodies(
      [signature, signature, changed].map((each, at) => ({ id: `m${at}`, body: `Text ${at}.\n\n${each}` })),
    );
    expect(all).toEqual([expect.stringContaining("7946 0000"), "Text 1.", expect.stringContaining("7946 1111")]);
  },
);

test("mails that are alike but no replies stay whole", async () => {
  expect(await bodies(["a", "b"].map((id) => ({ id, subject: "Invoice", body: FIRST })))).toEqual([FIRST, FIRST]);
});

test.each([
  ["X-Mozilla-Status: 0009", false],
  ["X-Mozilla-Status: 0001", true],
  ["X-Mozilla-Status2: 00200000", false],
  ["X-Status: AD", false],
  ["X-Gmail-Labels: Opened,Trash", false],
  ["X-Gmail-Labels: =?UTF-8?Q?Papierkorb,Ge=C3=B6ffnet?=", false],
  ['X-Gmail-Labels: "Trash, recycling"', true],
])("with %s a message is indexed: %p", async (headers, isIndexed) => {
  expect(await bodies([{ id: "a", body: "Hi", headers }])).toEqual([isIndexed ? "Hi" : undefined]);
});

test("labels are tags", async () => {
  const headers = 'X-Gmail-Labels: Inbox,"Tax, 2024"\nX-Mozilla-Keys: $label2 nonjunk roof $forwarded';
  expect((await read("a.eml", message({ id: "a", body: "Hi", headers }))).tags).toEqual([
    "Inbox",
    "Tax, 2024",
    "Work",
    "roof",
  ]);
});

test.each([
  ["Open this message in a browser.", "# Thanks"],
  ["Thanks! Your trampoline ships on 9 March.", "Thanks! Your"],
])("the plain part %j gives %j", async (plain, shown) => {
  const html =
    "<style>h1 { color: red; margin: 0 auto; font: bold }</style><h1>Thanks</h1><p>Your trampoline ships on 9 March.</p>";
  const body = `--b\n\n${plain}\n--b\n${HTML}\n\n${html}\n--b--`;
  const headers = "Content-Type: multipart/alternative; boundary=b";
  expect((await read("a.eml", message({ id: "a", body, headers }))).text).toContain(shown);
});

test("a Maildir is read with its subfolders, and without what is deleted or being delivered", async () => {
  const text = (id: string) => message({ id, body: "Gazebo", headers: "MIME-Version: 1.0" });
  const kept = [
    "m/.Sent/cur/1709546404.M4.host:2,S",
    "m/cur/1709546400.M1.host,S=260:2,RS",
    "m/new/1709546401.M2.example.org",
  ];
  const left = [
    "m/cur/1709546402.M3.host:2,ST",
    "m/tmp/1709546403.M4.host",
    "m/.Trash/cur/1709546405.M5.host:2,S",
    "t/Trash",
  ];
  const files = Object.fromEntries(
    [...kept, ...left].map((path, at) => [path, path === "t/Trash" ? mbox(text("t")) : text(`m${at}`)]),
  );
  await using brain = await indexed({ ...files, "m/.Trash/new/.keep": "", "t/Trash.msf": "" });
  expect(await brain.found("gazebo from:pia")).toEqual(kept);
});

test("a mailbox whose first line is a bare From is read", async () => {
  await using brain = await indexed({ Inbox: `From \n${message({ id: "a", body: "Gazebo" })}` });
  expect(await brain.found("gazebo")).toEqual(["Inbox"]);
});

test("whatever is cut from a text, its blocks stay in order and keep only words that are left", () => {
  const pieces = [
    "# Head one",
    "- [ ] item two",
    "  - inner three",
    "plain four",
    "",
    "",
    "| a | b |",
    "```",
    "> quote",
  ];
  for (let seed = 0; seed < 300; seed++) {
    const random = seeded(seed);
    const text = Array.from({ length: 1 + random.int(12) }, () => random.pick(pieces)).join("\n");
    const edges = Array.from({ length: 2 * random.int(4) }, () => random.int(text.length + 1)).sort((a, b) => a - b);
    const cuts = edges.flatMap((start, at) =>
      at % 2 || start === edges[at + 1] ? [] : { start, end: edges[at + 1], mark: random.pick(["", "…"]) },
    );
    const left = cutText({ text, blocks: parseBlocks(text) }, cuts);
    expect(left.text).toBe(
      cuts.reduceRight((all, { start, end, mark }) => all.slice(0, start) + mark + all.slice(end), text),
    );
    const bounds = left.blocks.flatMap(({ start, textStart, textEnd, end }) => [start, textStart, textEnd, end]);
    expect([...bounds, left.text.length]).toEqual([...bounds, left.text.length].sort((a, b) => a - b));
    for (const { parent, name, task } of left.blocks) {
      expect(parent === null || left.blocks.includes(parent)).toBe(true);
      for (const word of (name ?? task?.text ?? "").split(" ")) expect(left.text).toContain(word);
    }
  }
});

test("random threads lose no word of their own, and repeat none", async () => {
  const random = seeded(3);
  let count = 0;
  const own = () => Array.from({ length: 1 + random.int(30) }, () => `w${count++}x`).join(" ");
  const wrapped = (text: string) => text.replace(new RegExp(`(.{${20 + random.int(40)}}\\S*) `, "g"), "$1\n");
  const messages = [];
  for (let at = 0; at < 60; at++) {
    const parent = random.int(4) > 0 ? random.pick(messages) : undefined;
    const parts = [own(), ...(parent ? [quoting(parent.body.replace(/^(?!>|On ).*/gm, wrapped))] : [])];
    messages.push({
      id: `m${at}`,
      day: at + 1,
      to: parent ? [...parent.to, parent.id] : [],
      body: (random.int(2) ? parts : parts.reverse()).join("\n\n"),
    });
  }
  const words = (await bodies(messages.toReversed())).join(" ").match(/w\d+x/g);
  expect([words.length, new Set(words).size]).toEqual([count, count]);
});

test("from: finds every passage of a long message", async () => {
  const body = `${"A line of text.\n\n".repeat(300)}The gazebo.`;
  const others = message({ id: "b", body, from: "Ravi <ravi@example.org>" });
  await using brain = await indexed({ "in.mbox": mbox(message({ id: "a", body }), others) });
  const { hits } = await brain.search("gazebo from:pia");
  expect(hits[0].text).toEndWith("The gazebo.");
  expect(new Set(hits.map(({ item }) => item))).toEqual(new Set([itemOf("a")]));
});
