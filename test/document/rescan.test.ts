import { expect, test } from "bun:test";
import { editsBetween } from "../../src/document/edits.ts";
import { scanSecrets } from "../../src/document/secrets/find.ts";
import { carrySecrets } from "../../src/document/secrets/rescan.ts";
import { madeUpProse } from "../support/prose.ts";
import { seeded } from "../support/random.ts";

const SEEDS = Number(process.env.BRAIN_TEST_SEEDS ?? 1);
const prose = madeUpProse(2);
const ENTRIES = Array.from({ length: 200 }, (_, at) => `## Day ${at}\n\n${prose(900, " ")}\n\n`);
const filler = (entries: number) => ENTRIES.slice(0, entries).join("");

/** Whether they were carried. Either way, what is then known must be what a search of the whole text finds. */
function check(old: string, text: string, about = "") {
  const whole = scanSecrets(text);
  const isCarried = carrySecrets({ text: old, scan: scanSecrets(old) }, text, editsBetween(old, text));
  expect(scanSecrets(text), about).toEqual(whole);
  return { isCarried, whole };
}

const id = (at: number) => `aB3xK9mQ2zR7wT5nY8cL4v${String.fromCharCode(65 + (at % 26), 48 + Math.floor(at / 26))}Zq`;
const ids = (count: number) => Array.from({ length: count }, (_, at) => `${id(at)} is one\n`).join("");
const TABLE = "| Site | Password |\n|---|---|\n| bank | marmalade |\n";
const [BEGIN, END] = ["BEGIN RSA PRIVATE KEY", "END RSA"].map((words) => `-----${words}-----`);

// `|>` stands for the edit.
test.each([
  ["a long list under a heading", `## Passwords\n\n${"note: see below\n".repeat(4000)}|>`, "bank: Tr0ub4dor&3\n"],
  ["a row far under its header", `${TABLE}${"| a | see |\n".repeat(5000)}|>`, "| shop | parsnip |\n"],
  ["a fence that makes code a table", `\`\`\`\n|>${filler(40)}${TABLE}`, "```\n\n"],
  ["a header that makes columns count", `Site | Pass\n--|--\n|>`, "a | marmalade\n"],
  ["the end of a key", `${BEGIN}\n${filler(20)}|>`, `${END}\n`],
  ["the start of a key", `|>${filler(20)}${END}\n`, `${BEGIN}\n`],
  ["a repeat of a far secret", `password: Xk29!plover77\n\n${filler(60)}|>`, "It was Xk29!plover77 again\n"],
  ["a label for a far repeat", `It was Xk29!plover77\n\n${filler(60)}|>`, "password: Xk29!plover77\n"],
  ["one id more than a list has", `${ids(50)}\n${filler(60)}|>`, `${id(50)}\n`],
  ["a command that only its own name shows", `We use sql.\n\n${filler(60)}|>`, "rar.exe x -pparsnip a\n"],
])("an edit changes the secrets, and so does its undoing: %s", (_, around, added) => {
  const [old, text] = ["", added].map((part) => `${filler(120)}${around.replace("|>", () => part)}\n${filler(120)}`);
  const words = (each: string) => scanSecrets(each).secrets.map(({ start, end }) => each.slice(start, end));
  expect(words(text)).not.toEqual(words(old));
  expect([check(old, text).isCarried, check(text, old).isCarried]).toEqual([false, false]);
});

const LINES = [
  ...["password: Xk29!plover77", "It was Xk29!plover77 again", "## Passwords", "Tr0ub4dor&3", "PIN 4821", "Password:"],
  ...["What is the wifi password?", "- bank: hunter22x", "login ann", "password parsnip", "mysql -u root -pquince9"],
  ...["https://ann:s3cr3tPw@example.org", "ann@example.org / Zx81!spectrum", `ghp_${"a1B2c3".repeat(6)}`, "REDACTED"],
  ...[ids(1), ids(25), ids(49), TABLE, "| shop | parsnip |", "```", "- ```", "$$", BEGIN, END, "QUJD".repeat(16), ""],
];

test("after any edits the secrets are those of a whole search", () => {
  let [carried, withSecrets] = [0, 0];
  for (let seed = 0; seed < 25 * SEEDS; seed++) {
    const { int, pick } = seeded(seed);
    const hot = Array.from({ length: 3 }, () => int(180_000));
    const place = () => (int(3) ? pick(hot) + int(60) : pick([0, Infinity, int(180_000)]));
    const put = (text: string, part: string, cut = 0, at = text.lastIndexOf("\n", place()) + 1) =>
      text.slice(0, at) + part + text.slice(at + cut);
    const edits: ((text: string) => string)[] = [
      (text) => put(text, pick(ENTRIES)),
      (text) => put(put(text, "Nothing new.\n"), "Nothing else.\n"),
      (text) => put(text, `${pick(LINES)}\n`),
      (text) => put(text, "", pick([1, 20, 300, 3000])),
      (text) => put(text, pick(["x", " ", "\n", "# "]), int(2), Math.min(text.length, place())),
    ];
    let text = filler(200);
    for (let count = int(10); count > 0; count--) text = edits[2]!(text);
    for (let step = 0; step < 10; step++) {
      const old = text;
      text = pick(edits)(old);
      const { isCarried, whole } = check(old, text, `seed ${seed}, step ${step}`);
      carried += Number(isCarried);
      withSecrets += Number(isCarried && whole.secrets.length > 0);
    }
  }
  expect(carried).toBeGreaterThan(100 * SEEDS);
  expect(withSecrets).toBeGreaterThan(50 * SEEDS);
});

test("the edits make the new text of the old, and take in little that is unchanged", () => {
  for (let seed = 0; seed < 100 * SEEDS; seed++) {
    const { int, pick } = seeded(seed);
    const old = filler(int(200));
    let text = old;
    const count = int(6);
    for (let step = 0, at = int(text.length); step < count; step++, at = int(text.length))
      text = text.slice(0, at) + pick(["", "x", "🔧 new\n\n"]) + text.slice(at + pick([0, 1, 500]));
    const edits = editsBetween(old, text);
    const made = edits.reduceRight(
      (rest, { start, end, was }) => rest.slice(0, was.start) + text.slice(start, end) + rest.slice(was.end),
      old,
    );
    expect(made === text, `seed ${seed}`).toBe(true);
    expect(edits.reduce((sum, { start, end }) => sum + end - start, 0)).toBeLessThanOrEqual(5000 * count);
  }
});
