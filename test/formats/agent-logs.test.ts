import { expect, test } from "bun:test";
import { linesOf } from "../../src/formats/assistants/log.ts";
import { read } from "../indexing/support.ts";
import { seeded } from "../support/random.ts";
import {
  asked,
  claude,
  claudeLog,
  codexLog,
  event,
  item,
  jsonl,
  message,
  noon,
  replied,
  text,
  toolResult,
  user,
  uuid,
} from "./agent-logs.ts";

const parse = (log: string | Uint8Array, settings = {}) => read("a.jsonl", log, settings);
const turnsOf = ({ text }) => text.split("\n\n").slice(1).join(" | ");
const command = (name: string, words = "") =>
  user(
    `<command-message>x</command-message>\n<command-name>/${name}</command-name>\n<command-args>${words}</command-args>`,
  );
const queued = (prompt: unknown, more = {}) => ({
  type: "attachment",
  attachment: { type: "queued_command", prompt, ...more },
});
const call = (name: string, input: object) => claude([{ type: "tool_use", name, input }]);

test.each([
  [
    "tools and thinking",
    [
      user("Q"),
      claude([{ type: "thinking", thinking: "no" }, text("A")]),
      call("Write", { content: "no" }),
      toolResult("no"),
      claude("B"),
    ],
    "User: Q | Claude: A | Claude: B",
  ],
  [
    "injected context",
    [
      user("no", { isMeta: true }),
      user([
        text("<ide_opened_file>no</ide_opened_file>"),
        text("Q <system-reminder>\nno\n</system-reminder>"),
        { type: "image" },
      ]),
      user("<bash-input>no</bash-input>"),
      user("<bash-stdout>no</bash-stdout><bash-stderr></bash-stderr>"),
      user("<task-notification><summary>no</summary></task-notification>"),
      user("no", { origin: { kind: "peer" } }),
      user([text("[Request interrupted by user for tool use]")]),
      claude("no", { isApiErrorMessage: true }),
      { type: "assistant", message: { model: "<synthetic>", content: [text("no")] } },
      { type: "system", content: "Not said by anyone" },
      { type: "attachment", attachment: { type: "file", content: "Not said by anyone" } },
    ],
    "User: Q",
  ],
  [
    "talk about a tag",
    [user("Is `<system-reminder>` ended by `</system-reminder>`?")],
    "User: Is `<system-reminder>` ended by `</system-reminder>`?",
  ],
  [
    "commands",
    [
      command("model", "no"),
      user("<local-command-stdout>no</local-command-stdout>"),
      command("review", "the cart"),
      user("no", { isMeta: true }),
      claude("A"),
      command("init"),
      claude("B"),
    ],
    "User: /review the cart | Claude: A | Claude: B",
  ],
  [
    "what is typed while it works",
    [
      user("Q"),
      { type: "queue-operation", content: "And the tax too" },
      queued("And the tax too"),
      queued("no", { commandMode: "task-notification" }),
      claude("A"),
    ],
    "User: Q | User: And the tax too | Claude: A",
  ],
  [
    "plans, choices and refusals",
    [
      call("ExitPlanMode", { plan: "Plan" }),
      toolResult(
        "The user doesn't want to proceed with this tool use. To tell you how to proceed, the user said:\nSmaller",
        { is_error: true },
      ),
      { ...toolResult("no"), toolUseResult: { answers: { "Which?": "Redis" } } },
    ],
    "Claude: Plan | User: Smaller | Claude: Which? | User: Redis",
  ],
  [
    "a side chain",
    [
      user("Q"),
      user("no", { isSidechain: true, parentUuid: null }),
      claude("no", { isSidechain: true }),
      claude("A", { parentUuid: "0" }),
    ],
    "User: Q | Claude: A",
  ],
  [
    "a rewind",
    [user("Q"), claude("A"), user("no"), claude("no"), user("no"), user("R", { parentUuid: "1" }), claude("B")],
    "User: Q | Claude: A | User: R | Claude: B",
  ],
  [
    "a rewind to the start",
    [user("no"), claude("no"), user("Q", { parentUuid: null }), claude("A")],
    "User: Q | Claude: A",
  ],
  [
    "a reply that a retried request left off the chain",
    [user("Q"), { type: "system" }, claude("A", { parentUuid: "0" }), user("R", { parentUuid: "1" })],
    "User: Q | Claude: A | User: R",
  ],
  [
    "compaction, new and old",
    [
      user("Q"),
      { type: "system", subtype: "compact_boundary", parentUuid: null, logicalParentUuid: "0" },
      user("no", { isCompactSummary: true }),
      claude("A"),
      user("This session is being continued from a previous conversation that ran out", { parentUuid: null }),
      user("R"),
    ],
    "User: Q | Claude: A | User: R",
  ],
  ["a lost parent", [user("Q"), claude("A"), user("R", { parentUuid: "gone" })], "User: Q | Claude: A | User: R"],
  ["a circle", [user("Q", { parentUuid: "1" }), claude("A")], "User: Q | Claude: A"],
  [
    "records written twice",
    [user("Q"), claude("A"), user("Q", { uuid: "0" }), claude("B", { parentUuid: "1" })],
    "User: Q | Claude: A | Claude: B",
  ],
])("Claude Code: %s", async (_, records, expected) => {
  const log = await parse(claudeLog(records));
  expect([turnsOf(log), log.unread]).toEqual([expected, undefined]);
});

const completed = (type: string, more: object) => event("item_completed", { item: { type, ...more } });

test.each([
  [
    "items and events",
    [
      item(message("developer", "no")),
      item(
        message(
          "user",
          "# AGENTS.md instructions for /x\n\n<INSTRUCTIONS>no</INSTRUCTIONS>",
          "<environment_context>no</environment_context>",
        ),
      ),
      item(message("user", "Context of a kind that has no marks")),
      ...asked("Q"),
      item({ type: "reasoning", summary: [{ text: "Not said at all" }] }),
      event("agent_reasoning", { text: "no" }),
      item({ type: "function_call_output", output: "Not said at all" }),
      ...replied("A"),
      event("task_complete", { last_agent_message: "A" }),
      { type: "compacted", payload: { message: "Not said at all", replacement_history: [message("user", "Q")] } },
      ...asked("Q"),
      ...replied("A"),
    ],
    "User: Q | Codex: A | User: Q | Codex: A",
  ],
  [
    "completed items",
    [
      item(message("user", "<image name=[Image #1]>", "</image>", "Q")),
      completed("UserMessage", { content: [text("Q"), { type: "local_image" }] }),
      completed("CommandExecution", { stdout: "no" }),
      completed("Plan", { text: "Plan" }),
      item(message("assistant", "<proposed_plan>\nPlan\n</proposed_plan>")),
      completed("AgentMessage", { content: [{ type: "Text", text: "A" }] }),
      item(message("assistant", "A<oai-mem-citation>no</oai-mem-citation>")),
    ],
    "User: Q | Codex: Plan | Codex: A",
  ],
  [
    "events alone",
    [event("user_message", { message: "Q" }), event("agent_message", { message: "A" })],
    "User: Q | Codex: A",
  ],
  [
    "an editor's context",
    asked("# Context from my IDE setup:\n\n## Open tabs:\n- no\n\n## My request for Codex:\nQ"),
    "User: Q",
  ],
  [
    "elements that the user typed",
    [item(message("user", "<new_context>no</new_context>")), ...asked("<my_context>Q</my_context>")],
    "User:\n<my_context>Q</my_context>",
  ],
  [
    "a rollback",
    [
      ...asked("Q"),
      ...replied("A"),
      ...asked("no"),
      ...replied("no"),
      ...asked("no"),
      event("thread_rolled_back", { num_turns: 2 }),
      ...asked("R"),
    ],
    "User: Q | Codex: A | User: R",
  ],
])("Codex: %s", async (_, records, expected) => {
  const log = await parse(codexLog(records));
  expect([turnsOf(log), log.unread]).toEqual([expected, undefined]);
});

test("Codex's first format has no envelopes", async () => {
  const log = jsonl([
    { id: uuid(2), timestamp: noon(9), instructions: "no", git: { branch: "main" } },
    { record_type: "state" },
    message("user", "<environment_context>\n<cwd>C:\\src\\mill</cwd>\n</environment_context>"),
    message("user", "<user_instructions>no</user_instructions>"),
    message("user", "Q"),
    { type: "function_call", arguments: "Not said at all" },
    message("assistant", "A"),
  ]);
  expect(await parse(log)).toMatchObject({
    text: "# mill (main) · 2025-03-09\n\nUser: Q\n\nCodex: A",
    unread: undefined,
  });
});

test("days and branches have headings, and a reply's own headings end with it", async () => {
  const later = { timestamp: noon(6), gitBranch: "tax", cwd: "/home/ann/shop/src" };
  const log = await parse(claudeLog([user("Q"), claude("## 2020-01-01\nOld"), user("R"), user("S", later)]));
  expect(log).toMatchObject({
    title: "Q",
    date: "2025-03-04",
    fields: { agent: ["claude-code"], project: ["shop"], folder: ["/home/ann/shop"], branch: ["main", "tax"] },
  });
  expect(log.passages.slice(1).map(({ heading, date, text }) => [heading, date, text.split("\n").at(-1)])).toEqual([
    ["shop (main) · 2025-03-04 > 2020-01-01", "2025-03-04", "Old"],
    ["shop (main) · 2025-03-04", "2025-03-04", "User: R"],
    ["shop (tax) · 2025-03-06", "2025-03-06", "User: S"],
  ]);
  expect(log.blocks.find(({ start }) => log.text.startsWith("Old", start)).speaker).toBe("Claude");
});

test.each([
  ["Q", [{ type: "summary", summary: "Another session's", leafUuid: "x" }]],
  ["Summary", [{ type: "summary", summary: "Summary", leafUuid: "0" }]],
  ["First", ["First", "Second"].map((aiTitle) => ({ type: "ai-title", aiTitle }))],
  [
    "Mine",
    [
      { type: "custom-title", customTitle: "Mine" },
      { type: "ai-title", aiTitle: "Its" },
    ],
  ],
])("the title is %s", async (title, records) => {
  expect((await parse(jsonl(records) + claudeLog([user("Q")]))).title).toBe(title);
});

test("unknown parts and damaged lines are named, but not a half-written last line", async () => {
  const records = [
    user("Q"),
    claude([{ type: "holo\x1bgram" }]),
    { type: "whisper", words: "Ship it on Monday" },
    { type: "counter", n: 1 },
    user("<new-context>x</new-context>"),
  ];
  expect((await parse(`${claudeLog(records)}{"ty\n{"ty\n{"type":"us`)).unread).toBe(
    'has parts that were not read (unknown part "holo?gram"; unknown record "whisper"; unknown element "new-context"; a damaged line, 2 times)',
  );
  expect((await parse(`${claudeLog([user("Q")])}{"type":"us`)).unread).toBeUndefined();
  const codex = codexLog([
    ...asked("Q"),
    item({ type: "whisper", words: "Ship it on Monday" }),
    item({ ...message("assistant"), content: [{ type: "smell" }] }),
  ]);
  expect((await parse(codex)).unread).toContain('unknown record "whisper"; unknown part "smell"');
});

test("a log with too much text is read up to the limit", async () => {
  const long = claude("Some words here. ".repeat(40_000));
  const log = await parse(claudeLog([user("Q"), long, long]), { "limits.text_mb": 1 });
  expect([log.text.length > 600_000, log.unread]).toEqual([true, expect.stringContaining("limits.text_mb")]);
});

test("lines are the same wherever the stream is cut, and a long one is dropped", async () => {
  for (let seed = 0; seed < 50; seed++) {
    const random = seeded(seed);
    const lines = Array.from({ length: 20 }, () => "é".repeat(1 + random.int(30)));
    const [whole, pieces] = [Buffer.from(lines.join("\n")), [] as Buffer[]];
    for (let at = 0; at < whole.length; at += pieces.at(-1)!.length)
      pieces.push(whole.subarray(at, at + 1 + random.int(90)));
    const split = await Array.fromAsync(linesOf(pieces, 50), ({ line }) => line && Buffer.from(line).toString());
    expect(split).toEqual(lines.map((line) => (line.length > 25 ? null : line)));
  }
});

test("whatever is rewound, retried or compacted, the conversation is what the user last saw", async () => {
  for (let seed = 0; seed < 200; seed++) {
    const random = seeded(seed);
    const records: object[] = [];
    let shown: { said: string; before: string | null }[] = [];
    let tip: string | null = null;
    const add = (record: object) => String(records.push({ parentUuid: tip, ...record }) - 1);
    for (let step = 0; step < 30; step++) {
      const kind =
        step === 0 ? "prompt" : random.pick(["prompt", "reply", "reply", "tool", "fork", "rewind", "compact"]);
      if (kind === "rewind") {
        const back = random.pick(shown.filter(({ said }) => said.startsWith("User")));
        [shown, tip] = [shown.slice(0, shown.indexOf(back)), back.before];
      }
      if (kind === "prompt" || kind === "rewind") {
        shown.push({ said: `User: w${step}`, before: tip });
        tip = add(user(`w${step}`));
      } else if (kind === "reply" || kind === "fork") {
        shown.push({ said: `Claude: w${step}`, before: tip });
        const reply = add(claude(`w${step}`));
        tip = kind === "fork" ? add(toolResult("no")) : reply;
      } else
        tip = add(kind === "tool" ? toolResult("no") : { type: "system", parentUuid: null, logicalParentUuid: tip });
    }
    expect([seed, turnsOf(await parse(claudeLog(records)))]).toEqual([seed, shown.map(({ said }) => said).join(" | ")]);
  }
});
