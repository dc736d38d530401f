/** Files as other programs write them, through the binary: its parsers are bundled, and run on threads of their own. */
import { afterAll, beforeAll, expect, test } from "bun:test";
import { renameSync } from "node:fs";
import { join } from "node:path";
import iconv from "iconv-lite";
import { msgFile, recurrence, timeZone } from "../formats/outlook.ts";
import { message } from "../mail/support.ts";
import { sandbox } from "../support/sandbox.ts";

const said = (role: string, words: string, more = {}) => ({
  author: { role },
  content: { content_type: "text", parts: [words] },
  ...more,
});
const chatGpt = (id: string, ...messages: object[]) => {
  const mapping = Object.fromEntries(messages.map((message, at) => [at, { parent: String(at - 1), message }]));
  return JSON.stringify([{ id, title: id, mapping, current_node: String(messages.length - 1) }]);
};
const report = JSON.stringify({ status: "completed", report_message: said("assistant", "# Huts\n\nSix are open.") });
const turn = (uuid: string, parent: string, ...content: object[]) => ({
  ...{ uuid, parent_message_uuid: parent, sender: "assistant", content },
});
const tool = (name: string, input: object) => ({ type: "tool_use", name, input });
const edge = (fromNode: string, toNode: string, ends: object) => ({ id: fromNode + toNode, fromNode, toNode, ...ends });

const CASES: { path: string; content: string | Buffer; has: string[]; lacks?: string }[] = [
  {
    path: "conversations-000.json",
    content: chatGpt(
      "Trip",
      said("user", "Who?"),
      said("assistant", 'Ask \ue200entity\ue202["people","Ingrid Moe",0]\ue201 first.'),
      said("assistant", '{"name":"Kit","content":"Two ropes"}', { recipient: "canmore.create_textdoc" }),
    ),
    has: ["Ask Ingrid Moe first.", "Two ropes"],
  },
  {
    path: "conversations-001.json",
    content: chatGpt(
      "Research",
      said("user", "Which huts?"),
      said("tool", "Widget shown", { metadata: { chatgpt_sdk: { widget_state: report } } }),
    ),
    has: ["# Huts\n\nSix are open."],
    lacks: "Widget",
  },
  {
    path: "claude/conversations.json",
    content: JSON.stringify([
      {
        ...{ uuid: "c", name: "Club" },
        chat_messages: [
          turn("a", "", tool("artifacts", { id: "d", type: "text/markdown", content: "Quorum: seven" })),
          turn("b", "a", { type: "text", text: "An abandoned seven" }),
          turn("c", "a", tool("artifacts", { id: "d", command: "update", old_str: "seven", new_str: "nine" })),
          turn("d", "c", tool("create_file", { path: "/out/fees.md", file_text: "Forty crowns" })),
        ],
      },
    ]),
    has: ["Quorum: nine", "Forty crowns"],
    lacks: "seven",
  },
  {
    path: "Inbox",
    content: ["0009", "0001"]
      .map((id) => `From \n${message({ id, body: `Status ${id}.`, headers: `X-Mozilla-Status: ${id}` })}\n`)
      .join(""),
    has: ["Status 0001."],
    lacks: "0009",
  },
  {
    path: "japanese.msg",
    content: msgFile({ "0037001E": iconv.encode("見積書の件", "shift_jis"), "3FDE0003": 50220, "3FF10003": 0x411 }),
    has: ["見積書の件"],
  },
  {
    path: "appointment.msg",
    content: msgFile({
      ...{ "001A001F": "IPM.Appointment", "0037001F": "Budget review", "8002001F": "Room Juniper" },
      ...{ "80000040": new Date("2024-05-20T23:00Z"), "80010040": new Date("2024-05-21T00:30Z") },
      "80040102": timeZone("AUS Eastern Standard Time", [-600, 10, 4]),
      "80050102": recurrence({ frequency: 1, type: 1, period: 2, on: [0b100], count: 6 }),
    }),
    has: [
      "When: 2024-05-21 09:00 to 10:30 (AUS Eastern Standard Time)",
      "Repeats: every 2 weeks on Tuesday, 6 times",
      "Where: Room Juniper",
    ],
  },
  {
    path: "contact.msg",
    content: msgFile({ "001A001F": "IPM.Contact", "3A06001F": "Pia", "3A1C001F": "555 01", "3A09001F": "555 02" }),
    has: ["Mobile: 555 01", "Home phone: 555 02"],
  },
  {
    path: "textedit.rtf",
    content: String.raw`{\rtf1\ansi\ansicpg936{\fonttbl\f0\fcharset0 Helvetica;}\f0 don\'92t\page stop\column here}`,
    has: ["don’t\nstop\nhere"],
  },
  {
    path: "board.canvas",
    content: JSON.stringify({
      nodes: [..."ABC"].map((id, at) => ({ id, type: "text", text: id, x: 0, y: 100 * at })),
      edges: [edge("A", "B", { fromEnd: "arrow", toEnd: "none" }), edge("B", "C", { toEnd: "none" })],
    }),
    has: ["B → A", "B — C"],
  },
];

const box = sandbox(Object.fromEntries(CASES.map(({ path, content }) => [path, content])), { BRAIN_OFFLINE: "1" });
beforeAll(async () => {
  expect(await box.json(["add", box.notes, "--no-embed"])).toMatchObject({ files: CASES.length, partial: [] });
});
afterAll(() => box[Symbol.asyncDispose]());

test.each(CASES)("$path", async ({ path, has, lacks }) => {
  const { stdout } = await box.run(["get", `notes/${path}`]);
  for (const words of has) expect(stdout).toContain(words);
  if (lacks) expect(stdout).not.toContain(lacks);
});

test("an appointment is of its own day, by its organiser's clock", async () => {
  const { hits } = await box.json(["search", "juniper", "--since", "2024-05-21", "--until", "2024-05-21"]);
  expect(hits).toMatchObject([{ path: "appointment.msg", date: "2024-05-21" }]);
});

test("a part of an export that is evicted to the cloud is still found", async () => {
  renameSync(join(box.notes, "conversations-001.json"), join(box.notes, ".conversations-001.json.icloud"));
  expect(await box.json(["index"])).toMatchObject({ removed: 0 });
  expect((await box.json(["search", "huts"])).hits[0]).toMatchObject({ path: "conversations-001.json", stale: true });
});
