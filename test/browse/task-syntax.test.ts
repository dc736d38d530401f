import { expect, test } from "bun:test";
import { findTasks } from "../../src/browse/task-syntax.ts";
import { browsingLabels, sortableNumber } from "../../src/store/labels.ts";
import { note } from "../support/documents.ts";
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
  ["a.py", "- [ ] a", []],
];

test.each(CASES)("%s: %j", (path, text, expected) => {
  const found = findTasks(path, text).map((each) => [each.status, each.text, each.due, each.scheduled, each.completed]);
  expect(found.map((parts) => parts.filter(Boolean).join(" "))).toEqual(expected);
});

test("whatever lines make a task, the index marks their note, and the task is on its line", () => {
  const random = seeded(20);
  const lines = CASES.flatMap(([, text]) => text.split("\n"));
  let tasks = 0;
  for (let round = 0; round < 2000; round++) {
    const text = Array.from({ length: 4 }, () => random.pick(lines)).join("\n");
    for (const task of findTasks(round % 2 ? "a.md" : "a.org", text)) {
      tasks++;
      expect(browsingLabels(note("c/a.md", text))).toContainEqual({ kind: "has", value: "tasks" });
      expect(text.split("\n")[task.line - 1]).toContain(task.text.split(" ")[0]!);
    }
  }
  expect(tasks).toBeGreaterThan(500);
});

test("numbers sort as their labels do", () => {
  const random = seeded(3);
  const numbers = [0, ...Array.from({ length: 500 }, () => (random.next() - 0.5) * 10 ** (random.next() * 20 - 10))];
  expect(numbers.toSorted((a, b) => a - b).map(sortableNumber)).toEqual(numbers.map(sortableNumber).sort());
  expect(sortableNumber(-0)).toBe(sortableNumber(0));
});
