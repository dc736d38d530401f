import { expect, test } from "bun:test";
import { split } from "../../src/formats/assistants/export.ts";
import { extractHere } from "../../src/formats/extract.ts";
import { AGENT_LOG, CHAT_EXPORT } from "../../src/formats/formats.ts";
import { Unreadable } from "../../src/formats/unreadable.ts";
import { indexedBy } from "../../src/indexing/indexed-by.ts";
import { limitsOf } from "../../src/origins/read-file.ts";
import { loadConfig } from "../../src/settings/config.ts";
import { seeded } from "../support/random.ts";
import {
  asked,
  claude,
  claudeLog,
  codexLog,
  event,
  jsonl,
  noon,
  replied,
  text,
  toolResult,
  user,
} from "./agent-logs.ts";

const limits = limitsOf(loadConfig({ home: "/nowhere", env: {} }));

async function parse(conversation: unknown) {
  const items = await split(Buffer.from(JSON.stringify([conversation])), {
    extension: CHAT_EXPORT,
    limits,
    extract: extractHere,
  });
  return items?.[0].parse();
}

const said = (role: string, words: unknown, more = {}) => ({
  author: { role },
  content: { content_type: "text", parts: [words] },
  ...more,
});
const canvas = (tool: string, input: object) =>
  said("assistant", JSON.stringify(input), { recipient: `canmore.${tool}_textdoc` });
const update = (pattern: string, replacement: string, multiple = false) =>
  canvas("update", { updates: [{ pattern, replacement, multiple }] });
const done = (id: string) => said("tool", "no", { metadata: { canvas: { textdoc_id: id } } });
const code = (...parts: string[]) => `\ue200${parts.join("\ue202")}\ue201`;
const chatGpt = (messages: object[]) => ({
  title: "Trip",
  mapping: Object.fromEntries(messages.map((message, at) => [at, { parent: String(at - 1), message }])),
  current_node: String(messages.length - 1),
});
const report = JSON.stringify({ report_message: said("assistant", `Report${code("cite", "turn0")}`) });

const GPT_CASES: [string, object[], string, string?][] = [
  [
    "names and links",
    [
      said(
        "assistant",
        `See ${code("entity", '["city","Tromsø",0]')}${code("cite", "turn0")} at ${code("url", "Visit", "https://a.example")}【4†source】 ${code("products", '{"selections":[["t0","Boots"]]}')}\ue200cite`,
      ),
    ],
    "ChatGPT: See Tromsø at [Visit](https://a.example) Boots",
  ],
  [
    "a draft in a reply",
    [said("assistant", ':::writing{variant="email" subject="Hello"}\nDear Ann\n:::')],
    "ChatGPT: Hello\n\nDear Ann",
  ],
  [
    "a canvas and its edits",
    [
      canvas("create", { name: "List", content: "One rope\nTwo axes" }),
      said("user", "More"),
      update("(?P<n>One) (r\\w+)", "\\g<n> long \\2 at $1"),
      update("e", "E", true),
    ],
    "User: More\n\nChatGPT: List\n\nOnE long ropE at $1\nTwo axEs",
  ],
  [
    "two canvases",
    [
      canvas("create", { name: "A", type: "code/python", content: "a" }),
      done("x"),
      canvas("create", { name: "B", content: "b" }),
      done("y"),
      update(".*", "# c\\n"),
      done("x"),
    ],
    "ChatGPT: B\n\nb\n\nChatGPT: A\n\n```python\n# c\\n\n```",
  ],
  [
    "an edit without a place",
    [canvas("create", { content: "Old" }), update("(", "New")],
    "ChatGPT: Old\n\nChatGPT: New",
    "the place of an edit",
  ],
  [
    "a research report",
    [said("tool", "no", { metadata: { chatgpt_sdk: { widget_state: report } } })],
    "ChatGPT: Report",
  ],
  [
    "a research report in its other places, once",
    [
      said("tool", "no", { metadata: { chatgpt_sdk: { widget_state: '{"status":"running"}' } } }),
      said("tool", `The latest state of the widget is: ${report}`),
      said("tool", "no", { metadata: { chatgpt_sdk: { widget_state: report } } }),
      said("tool", "no", {
        metadata: {
          chatgpt_sdk: {
            tool_response_metadata: { venus_widget_state: { report_message: said("assistant", "Second") } },
          },
        },
      }),
    ],
    "ChatGPT: Report\n\nChatGPT: Second",
  ],
  [
    "a research report that is cut off",
    [said("user", "Hi"), said("tool", "no", { metadata: { chatgpt_sdk: { widget_state: report.slice(0, -9) } } })],
    "User: Hi",
    "a research report",
  ],
  [
    "thinking, instructions and pictures",
    [
      said("user", "", { content: { content_type: "user_editable_context" } }),
      said("user", { content_type: "image_asset_pointer" }),
      said("assistant", "", { content: { content_type: "thoughts" } }),
      said("assistant", "no", { recipient: "python" }),
      said("user", { content_type: "audio_transcription", text: "Spoken" }),
    ],
    "User: Spoken",
  ],
  [
    "unknown parts",
    [
      said("assistant", `A${code("hologram", "x")}`),
      said("assistant", { content_type: "smell" }),
      said("assistant", "", { content: { content_type: "taste" } }),
    ],
    "ChatGPT: A",
    'unknown markup "hologram"; unknown part "smell"; unknown content "taste"',
  ],
  [
    "several days",
    [4, 6].map((day) => said("user", "Hi", { create_time: Date.parse(noon(day)) / 1000 })),
    "# Trip · 2025-03-04\n\nUser: Hi\n\n# Trip · 2025-03-06\n\nUser: Hi",
  ],
];

const ROOT = "00000000-0000-4000-8000-000000000000";
const tool = (name: string, input: object) => ({ sender: "assistant", content: [{ type: "tool_use", name, input }] });
const linked = (uuid: string, parent: string, words: string) => ({
  uuid,
  parent_message_uuid: parent,
  sender: "human",
  text: words,
});

const CLAUDE_CASES: typeof GPT_CASES = [
  [
    "edits and retries",
    [
      linked("z", ROOT, "no"),
      linked("a", ROOT, "Q"),
      linked("b", "a", "no"),
      linked("c", "b", "no"),
      linked("d", "a", "R"),
      linked("e", "gone", "S"),
    ],
    "User: Q\n\nUser: R\n\nUser: S",
  ],
  [
    "an artifact and its edits",
    [
      tool("artifacts", { id: "d", title: "Bylaws", type: "text/markdown", content: "no" }),
      tool("artifacts", { id: "d", command: "rewrite", content: "Seven members" }),
      tool("artifacts", { id: "d", old_str: "Seven", new_str: "$& nine" }),
    ],
    "Claude: Bylaws\n\n$& nine members",
  ],
  [
    "a file and its edits",
    [
      tool("create_file", { path: "/out/fee.py", file_text: "fee = 40" }),
      tool("str_replace", { path: "/out/fee.py", old_str: "40", new_str: "45" }),
      tool("bash_tool", { command: "no" }),
    ],
    "Claude: fee.py\n\n```py\nfee = 45\n```",
  ],
  [
    "an artifact within the text",
    [
      {
        sender: "assistant",
        text: 'Here.<antThinking>no</antThinking><antArtifact identifier="a" type="text/markdown" title="Poem">Roses</antArtifact>',
      },
    ],
    "Claude: Here.\n\nClaude: Poem\n\nRoses",
  ],
  [
    "an attachment",
    [
      {
        sender: "human",
        text: "See",
        attachments: [{ file_name: "a.txt", extracted_content: "Inside" }],
        files: [{ file_name: "a.txt" }],
      },
    ],
    "User: See\n\nUser: Attachment: a.txt\nInside",
  ],
  [
    "unknown parts",
    [{ sender: "assistant", content: [text("A"), { type: "smell" }] }, tool("artifacts", { command: "fold" })],
    "Claude: A",
    'unknown part "smell"; unknown command of an artifact "fold"',
  ],
];

const EXPORTS = [
  ...GPT_CASES.map(([name, messages, ...rest]) => [`ChatGPT: ${name}`, chatGpt(messages), ...rest]),
  ...CLAUDE_CASES.map(([name, messages, ...rest]) => [`Claude: ${name}`, { chat_messages: messages }, ...rest]),
].map(([name, conversation, text, unread]) => ({ name, conversation, text, unread }));

test.each(EXPORTS)("$name", async ({ conversation, text, unread }) => {
  expect(await parse(conversation)).toMatchObject({ text, unread: unread && expect.stringContaining(unread) });
});

test("a part of a large export that cannot be opened is not taken for deleted", () => {
  const takes = indexedBy({ root: "/nowhere", mask: [], formats: [CHAT_EXPORT] });
  expect(["conversations-003.json", "user.json"].map(takes)).toEqual([true, false]);
});

test("an export that is cut off is refused, and not read as plain text", async () => {
  const cut = Buffer.from(JSON.stringify([chatGpt([said("user", "Hi")])]).slice(0, -9));
  await expect(extractHere(cut, { extension: CHAT_EXPORT, limits })).rejects.toThrow("cut off");
});

const ODD = [
  null,
  0,
  -1,
  1e300,
  true,
  "",
  "0",
  "__proto__",
  "\ud800",
  "# 2020-01-01\n---",
  "```",
  "<bash-x>",
  "\ue200entity\ue202[",
  [],
  [null],
  {},
  [[]],
];

/** Puts an odd value in about one place in fifteen. */
function mutated(value: unknown, random: ReturnType<typeof seeded>): unknown {
  if (random.int(15) === 0) return random.pick(ODD);
  if (Array.isArray(value)) return value.map((each) => mutated(each, random));
  if (typeof value !== "object" || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, mutated(each, random)]));
}

test("no value in any place makes a parser of exports or logs fail", async () => {
  const logs = [
    claudeLog([user("Q"), claude("# A\n- b"), toolResult("x"), user([text("R")]), { type: "ai-title", aiTitle: "T" }]),
    codexLog([...asked("Q"), ...replied("A"), ...asked("R"), event("thread_rolled_back", { num_turns: 1 })]),
  ].map((log) => Bun.JSONL.parse(log));
  let read = 0;
  for (let seed = 0; seed < 1000; seed++) {
    const random = seeded(seed);
    const log = Buffer.from(jsonl(random.pick(logs).map((record) => mutated(record, random))));
    for (const parsing of [
      () => parse(mutated(random.pick(EXPORTS).conversation, random)),
      () => extractHere(log, { extension: AGENT_LOG, limits }),
    ]) {
      const outcome = await parsing().catch((error) => error);
      if (outcome instanceof Error)
        expect([seed, outcome instanceof Unreadable && !/cut off/.test(outcome.reason)]).toEqual([seed, true]);
      if (!outcome?.blocks) continue;
      const { blocks, text } = outcome;
      const isSound = blocks.every(({ start, end }, at) => start >= (blocks[at - 1]?.end ?? 0) && end <= text.length);
      expect([seed, isSound && text.isWellFormed()]).toEqual([seed, true]);
      read++;
    }
  }
  expect(read).toBeGreaterThan(1000);
});
