/** What `ask` draws on besides a search: lists, pinned notes and embedded ones. */
import { expect, test } from "bun:test";
import { listQuestion } from "../../src/answer/plan/list-questions.ts";
import { library, OTHER_NOTES } from "../support/library.ts";
import { mockProvider } from "../support/provider-mocks.ts";

const WEDNESDAY = new Date(2026, 2, 11);

test.each<[string, object]>([
  ["What are my open TODOs?", { list: "tasks", status: "open" }],
  ["list all unfinished tasks", { list: "tasks", status: "open" }],
  ["what’s on my to-do list", { list: "tasks", status: "open" }],
  ["what do I still need to do?", { list: "tasks", status: "open" }],
  ["which tasks are not done yet", { status: "open" }],
  ["which tasks did I finish last week", { status: "done", period: { since: "2026-03-02", until: "2026-03-08" } }],
  ["what is due tomorrow?", { due: "2026-03-12" }],
  ["any overdue tasks?", { due: "2026-03-10" }],
  ["my open tasks for the Apollo project", { topic: "the apollo project" }],
  ["Which notes are tagged #Work/Q1?", { list: "tagged", tags: ["work/q1"] }],
  ['show me all notes with the tag "book" and #fiction', { tags: ["book", "fiction"] }],
  ["what notes have the recipe tag", { tags: ["recipe"] }],
  ["what tags do I use?", { list: "tags" }],
  ["Welche Aufgaben sind noch offen?", { list: "tasks", status: "open" }],
  ["Welche Aufgaben habe ich letzte Woche erledigt?", { status: "done", period: { since: "2026-03-02" } }],
  ["Was ist morgen fällig?", { due: "2026-03-12" }],
  ["meine offenen Aufgaben für Apollo", { topic: "apollo" }],
  ["Welche Notizen haben den Tag Reise?", { tags: ["reise"] }],
  ["¿Qué tareas tengo pendientes?", { list: "tasks", status: "open" }],
  ["notas con la etiqueta viaje", { tags: ["viaje"] }],
  ["Quelles sont mes tâches en retard ?", { due: "2026-03-10" }],
  ["Quali sono le mie attività completate?", { status: "done" }],
  ["Quais são as minhas tarefas pendentes?", { status: "open" }],
  ["Welke tags gebruik ik?", { list: "tags" }],
  ["Какие у меня невыполненные задачи?", { status: "open" }],
  ["покажи заметки с тегом работа", { tags: ["работа"] }],
  ["Açık görevlerim neler?", { status: "open" }],
  ["未完了のタスクを教えて", { status: "open" }],
  ["先週完了したタスクは？", { status: "done", period: { since: "2026-03-02" } }],
  ["#旅行 のタグが付いたノート", { tags: ["旅行"] }],
  ["我有哪些未完成的任务？", { status: "open" }],
  ["今天到期的任务", { due: "2026-03-11" }],
  ["남은 할 일 보여줘", { status: "open" }],
])("%p asks for a list", (question, expected) => {
  expect(listQuestion(question, WEDNESDAY)).toMatchObject(expected);
});

test.each([
  "what are tasks?",
  "what are the tasks of the chair",
  "how do I mark my tasks as done",
  "what do I need to do for a visa",
  "when is the rent due",
  "what is due diligence",
  "why was the release tagged twice",
  "what are tags",
  "Was sind Aufgaben?",
  "Welche Aufgaben hat der Vorstand?",
  "Wann ist die Miete fällig?",
  "¿Cuáles son las tareas del tesorero?",
  "Какие задачи у казначея?",
  "タスクとは何ですか",
  "家賃の期限は？",
  "什么是任务",
])("%p does not", (question) => {
  expect(listQuestion(question, WEDNESDAY)).toBeNull();
});

const MANY = Object.fromEntries(
  Array.from({ length: 40 }, (_, n) => [`day${n}.md`, `#log\n\n- [ ] errand number ${n}.\n- [x] chore ${n}`]),
);

test.each([false, true])("a list is answered in full, and no model is called (provider: %p)", async (hasProvider) => {
  using mock = mockProvider("Unused.");
  const notes = {
    ...MANY,
    "apollo.md": "- TODO order the fuel\n  DEADLINE: <2020-01-02>",
    "hush.md": "#private\n- [ ] ring",
  };
  await using brain = await library(notes, { env: hasProvider ? mock.env.anthropic : {} });
  const { answer, citations, sources } = await brain.ask("what are my open TODOs?");
  expect(answer).toStartWith("Your notes have 42 open tasks:\n\n- order the fuel (due 2020-01-02) [notes/apollo.md:1]");
  for (const { quote, source } of citations) expect(sources[source!]!.text).toContain(quote!);
  expect(citations).toHaveLength(42);
  expect((await brain.ask("my open tasks", { includePrivate: false })).answer).not.toContain("ring");
  expect((await brain.ask("open tasks for Apollo")).citations).toHaveLength(1);
  expect((await brain.ask("which notes are tagged log")).answer.match(/\[notes\/day\d+\.md\]/g)).toHaveLength(40);
  expect((await brain.ask("what tags do I use?")).answer).toBe("Your notes have 1 tag:\n\n- #log (40 notes)");
  expect(mock.requests).toHaveLength(0);
});

test("the plan names the list in any language, and a provider that lacks its key is no obstacle", async () => {
  const notes = { "haus.md": "- [ ] Dachrinne leeren\n- [x] Zaun streichen" };
  await using brain = await library(notes, { env: { BRAIN_PROVIDER: "anthropic" } });
  const { plan, citations } = await brain.ask("Welche Aufgaben sind noch offen?");
  expect(plan).toEqual({ kind: "list", list: "tasks", subject: "", period: null, inherited: null });
  expect(citations.map(({ claim }) => claim)).toEqual(["Dachrinne leeren"]);
  await expect(brain.ask("Wer leert die Dachrinne?")).rejects.toThrow(/key/i);
});

const BLOCK = "60ab6f5b-4bdc-4ef0-a0f8-6cad9dcad2b2";
const EMBEDDING = {
  ...OTHER_NOTES,
  "trip.md": `# Lisbon trip\n\nThe door code of the Lisbon flat:\n\n![[codes#^flat]]\n\n![[Diary]] ![[trip]] ((${BLOCK}))\n\n\`![[unused]]\``,
  "codes.md": "The safe takes 1111.\n\nPress 4729 and then the bell. ![[more#Bell]] ^flat\n",
  "more.md": "# Bell\n\nIt sticks.\n\n# Other\n\nNot embedded.",
  "blocks.md": `- Towels are upstairs\n  id:: ${BLOCK}\n- Not referred to`,
  "diary.md": "#private I dread it.",
  "unused.md": "Only in code.",
};

test("what a source embeds is sent after it, under its own name and privacy", async () => {
  using mock = mockProvider("Press 4729 [notes/codes.md].");
  await using brain = await library(EMBEDDING, { env: mock.env.anthropic });
  const { sources, citations } = await brain.ask("Lisbon trip", { paths: ["trip.md"] });
  expect(sources.map(({ path, startLine, embeddedIn }) => `${path}:${startLine} ${embeddedIn}`)).toEqual([
    "trip.md:1 undefined",
    "codes.md:3 notes/trip.md",
    "more.md:1 notes/codes.md",
    "blocks.md:1 notes/trip.md",
  ]);
  expect(citations[0]!.source).toBe(1);
  const sent = JSON.stringify(mock.requests[0]!.body);
  expect(sent).toContain('embedded-in=\\"notes/trip.md\\"');
  expect(sent).not.toMatch(/1111|dread|Not embedded|Not referred|Only in code/);
});

test("with no model, the embedded words are quoted and cited to their own file", async () => {
  await using brain = await library({ ...EMBEDDING, "trip.md": "# Lisbon door code\n\n![[codes#^flat]]\n" });
  const { answer } = await brain.ask("what is the Lisbon door code?");
  expect(answer).toMatch(/Press 4729.*\[notes\/codes\.md:3\]/);
  expect(answer).not.toMatch(/1111|codes#/);
  brain.box.write({ "ferry.md": "On board the ferry: ![[more#Bell]]" });
  expect((await brain.ask("ferry")).answer).toContain("“It sticks.” [notes/more.md:3]");
});

test("a pinned note is read whatever the question, beside what the question finds", async () => {
  using mock = mockProvider("Yes [notes/codes.md].");
  await using brain = await library(EMBEDDING, { env: mock.env.anthropic });
  const paths = async (question: string, pinned: string[]) =>
    (await brain.ask(question, { pinned })).sources.map(({ path }) => path);
  expect(await paths("how to tame a zebra", ["blocks", "unused.md"])).toEqual(["blocks.md", "unused.md"]);
  expect((await paths("what did the slugs eat?", ["blocks"])).slice(0, 2)).toEqual(["blocks.md", "other/garden.md"]);
  expect(await paths("how to tame a zebra", ["diary"])).toEqual([]);
  expect(brain.notices.at(-1)).toMatchObject({ message: expect.stringContaining("diary is private") });
  await expect(brain.ask("why?", { pinned: ["diary"], includePrivate: false })).rejects.toThrow("No note is called");
});
