import { expect, test } from "bun:test";
import { sortableNumber } from "../../src/store/labels.ts";
import { tasksOf } from "../../src/store/tasks.ts";
import { read } from "../indexing/support.ts";
import { seeded } from "../support/random.ts";

const CASES: [path: string, text: string, tasks: string[]][] = [
  ["a.md", "- [ ] a\n* [x] b\n1. [X] c\n\t+ [/] d\n> - [-] e", ["open a", "done b", "done c", "open d", "cancelled e"]],
  ["a.md", "- [ ]\n- [1] a source\n- [x](http://a.b)\n[ ] no bullet\n- TODOs are fun\n- todo milk", []],
  [
    "a.md",
    "- [x] pay 🛫 2024-01-01 ⏳ 2024-01-02 📅 2024-01-03 ✅ 2024-01-04 ^id",
    ["done pay 2024-01-03 2024-01-02 2024-01-04"],
  ],
  [
    "a.md",
    "- [ ] a [due:: 2024-02-01]\n- [ ] b (scheduled:: [[2024-02-02]])",
    ["open a 2024-02-01", "open b 2024-02-02"],
  ],
  [
    "a.md",
    "- LATER [#A] a\n  DEADLINE: <2021-05-29 Sat .+1d>\n\t- DONE b\n- ## NOW c",
    ["open a 2021-05-29", "done b", "open c"],
  ],
  ["a.md", "- [ ] run `make %%` now\n- [ ] b %% aside %%", ["open run `make %%` now", "open b"]],
  ["a.md", "---\nx:\n- [ ] a\n---\n```\n- [ ] b\n```\n%%\n- [ ] c\n%%\n<!-- \n- [ ] d -->\n\n    - [ ] e", []],
  ["a.md", "- x\n  #+BEGIN_SRC\n  - TODO a\n  #+END_SRC\n- ```\n  - TODO b\n  ```\n- TODO c", ["open c"]],
  ["a.md", "- Meeting\n  template:: meeting\n\t- TODO a\n- TODO b\n\n    - [ ] c", ["open b", "open c"]],
  [
    "a.org",
    "* TODO [#A] a\nSCHEDULED: <2024-01-02 Tue>\n** DONE b\n- [-] c\n- TODO no",
    ["open a 2024-01-02", "done b", "open c"],
  ],
  [
    "a.org",
    "#+TODO: IDEA(i) | SENT(s@)\n* IDEA a\n* SENT b\n#+begin_src\n- [ ] c\n#+end_src\n* API d",
    ["open a", "done b"],
  ],
  ["a.txt", "- [ ] a", ["open a"]],
  ["a.sh", "- [ ] a", []],
  ["a.md", "- [ ] a @{2026-03-07} @@{10:00}\n- [ ] b @[[2026-03-08]]", ["open a 2026-03-07", "open b 2026-03-08"]],
  ["a.md", "- [ ] a (@2026-03-07 09:00)\n- [ ] b ⏰ 2026-03-08 09:00", ["open a 2026-03-07", "open b 2026-03-08"]],
  ["a.md", "- [ ] a task that is\n  wrapped\n- [ ] b", ["open a task that is wrapped", "open b"]],
  ["a.md", "## Day\n\t- TODO a\n\t\t- DONE b", ["open a", "done b"]],
  ["a.adoc", "= T\n\n* [ ] a\n** [*] b\n\n----\n* [ ] c\n----", ["open a", "done b"]],
  ["a.rst", "T\n====\n\n- [ ] a\n\n::\n\n  - [ ] b", ["open a"]],
  [
    "a.canvas",
    JSON.stringify({ nodes: [{ id: "1", type: "text", x: 0, y: 0, text: "- [ ] a 📅 2026-01-02" }] }),
    ["open a 2026-01-02"],
  ],
  ["a.html", "<ul><li><input type=checkbox> a</ul><p><input type=checkbox> Remember me", ["open a"]],
  [
    "a.enex",
    `<en-export><note><title>T</title><content><![CDATA[<en-note><en-todo/>a<br/><en-todo checked="true"/>b</en-note>]]></content><task><title>c</title><dueDate>20240627T230000Z</dueDate><timeZone>Europe/Oslo</timeZone></task></note></en-export>`,
    ["open a", "done b", "open c 2024-06-28"],
  ],
];

test.each(CASES)("%s: %j", async (path, text, expected) => {
  const tasks = (await read(path, text)).blocks.flatMap(({ task }) => task ?? []);
  const found = tasks.map((each) => [each.status, each.text, each.due, each.scheduled, each.completed]);
  expect(found.map((parts) => parts.filter(Boolean).join(" "))).toEqual(expected);
});

test("whatever lines make a task, the index lists it, on its line", async () => {
  const random = seeded(20);
  const lines = CASES.flatMap(([path, text]) => (/md|org/.test(path) ? text.split("\n") : []));
  let tasks = 0;
  for (let round = 0; round < 2000; round++) {
    const text = Array.from({ length: 4 }, () => random.pick(lines)).join("\n");
    const document = await read(round % 2 ? "a.md" : "a.org", text);
    const listed = tasksOf(document);
    tasks += listed.length;
    expect(listed).toHaveLength(document.blocks.filter(({ task }) => task).length);
    for (const task of listed) expect(text.split("\n")[task.line - 1]).toContain(task.text.split(" ")[0]!);
  }
  expect(tasks).toBeGreaterThan(500);
});

test("numbers sort as their labels do", () => {
  const random = seeded(3);
  const numbers = [0, ...Array.from({ length: 500 }, () => (random.next() - 0.5) * 10 ** (random.next() * 20 - 10))];
  expect(numbers.toSorted((a, b) => a - b).map(sortableNumber)).toEqual(numbers.map(sortableNumber).sort());
  expect(sortableNumber(-0)).toBe(sortableNumber(0));
});
