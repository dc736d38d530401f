/** Made-up logs, and edits to them, with whatever could change the meaning of text that lies far from an edit. */
import { seeded } from "./random.ts";

const ORDINARY = [
  "The boiler was serviced, and the pump is quiet again.",
  "Ann: we keep the old supplier\nuntil the spring.",
  "- [ ] Call [[Ravi]] about the #roof\n  - ask for [a quote](quotes.md)\n  due:: 2024-05-01",
  "1. First\n2. Second\n  - under it",
  "| Part | Price |\n|---|---|\n| Valve | 12 |",
  "```sh\n# not a heading\n\nls\n```",
  "$$\nx = 1\n$$",
  "> A quotation\nthat goes on",
  "    indented code",
  "Das ist nicht der Schlüssel, und wir haben ihn auch nicht 🔧.",
  "### Notes\n\nNothing new.",
  "status:: open",
  "Underlined\n---",
  "---",
];
const HOSTILE = [
  ...["```", "~~~", "$$", "- ```", "  ```", "#+begin_src", "#+end_src", "> #+end_src", "<!--", "-->", "%%", "==="],
  ...[
    "# Another title",
    "# 2021",
    "## March 3",
    "## December 30",
    "## Standup 2024-02-02",
    "#### Deep",
    "  - far",
    "|",
  ],
  ...["private: true", "#private", "title:: Renamed", "alias:: Diary", "- a\n  template:: t\n  - [ ] b"],
  ...["password: Xk29!plover77", "It was Xk29!plover77 again", "## About Xk29!plover77", "## Passwords", "Tr0ub4dor&3"],
];
const OPENINGS = ["", "# Log\n\n", "---\nupdated: 1\nplace: boiler\n---\n", "---\ndate: 2024-01-05\n---\n\n# Log\n\n"];

export function madeUpEdits(seed: number, entries: number) {
  const { int, pick } = seeded(seed);
  const lines = (count: number, make: () => string) => Array.from({ length: count }, make).join("");
  const heading = () => pick([`2024-0${1 + int(9)}-1${int(9)}`, `2023-11-0${1 + int(9)} 09:30`, `May ${1 + int(28)}`]);
  const body = () => lines(1 + int(3), () => pick(ORDINARY) + pick(["\n\n", "\n\n", "\n"]));
  const entry = () => `## ${heading()}\n\n${int(3) ? `Entry ${int(1000)}. ` : ""}${body()}\n`;
  const placeOf = (text: string, mark: string) => text.indexOf(mark, int(text.length)) + 1 || text.length;
  const put = (text: string, at: number, part: string, cut = 0) => text.slice(0, at) + part + text.slice(at + cut);
  const edits: ((text: string) => string)[] = [
    (text) => text + entry(),
    (text) => put(text, text.indexOf("## "), entry()),
    (text) => put(text, placeOf(text, "\n## "), entry()),
    (text) => put(text.replace(/updated: \d+/, `updated: ${int(10_000)}`), placeOf(text, "\n## "), entry()),
    (text) => put(text, placeOf(text, "\n"), pick(HOSTILE) + pick(["\n", "\n\n"])),
    (text) => put(text, placeOf(text, "\n"), pick(ORDINARY) + pick(["\n", "\n\n"])),
    (text) => put(text, int(text.length), pick(["", "\n", " ", "x", "\n\n"]), pick([0, 1, 2, 30, 300])),
    (text) => HOSTILE.reduce((rest, each) => (int(2) ? rest.replace(`\n${each}\n`, "\n") : rest), text),
    (text) => put(text, 0, pick(OPENINGS), pick([0, 0, 4, 40])),
  ];
  return {
    first: pick(OPENINGS) + lines(entries, entry),
    edit: (text: string) => pick(edits)(text).toWellFormed(),
  };
}
