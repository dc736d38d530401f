import { Database } from "bun:sqlite";
import { expect, test } from "bun:test";
import {
  maskMatcher,
  pathPatterns,
  remainders,
  ruleMatcher,
  toGlob,
  toRegex,
  type Use,
} from "../../src/platform/glob.ts";
import { seeded } from "../support/random.ts";

const matches = (glob: string, use: Use, path: string) =>
  new RegExp(toRegex(pathPatterns(glob, use)), "su").test(`${path}/`);

test.each<[string, string, boolean]>([
  ["a/**/b.md", "a/xb.md", false],
  ["a/**/b.md", "a/b.md", true],
  ["a/**/b.md", "a/x/y/b.md", true],
  ["a/*.md", "a/b/c.md", true],
  ["{a,b/{c,d}}", "b/d/e.md", true],
  ["202[3-5]", "2024/a.md", true],
  ["202[!3-5]", "2024/a.md", false],
  ["{a,b}", "{a,b}/c.md", true],
])("the filter %s and the path %s: %p", (glob, path, expected) => expect(matches(glob, "filter", path)).toBe(expected));

test.each<[string, string, boolean]>([
  ["*.{md,txt}", "a/B.TXT", true],
  ["a/*.md", "a/b/c.md", false],
  ["a/**", "a/b/c.md", true],
  ["!drafts/**", "drafts/a.md", false],
])("the mask %s and the path %s: %p", (glob, path, expected) => expect(maskMatcher([glob])(path)).toBe(expected));

test("a glob that stands for too many patterns is refused", () => {
  expect(() => pathPatterns("{a,b}".repeat(40), "filter")).toThrow("more than 256");
});

test("SQLite and JavaScript agree, no rule has lost its reach, and a rule can be split at any folder", () => {
  const random = seeded(19);
  const db = new Database(":memory:");
  const glob = (pattern: string, path: string) => db.query("SELECT ? GLOB ?").values(`${path}/`, pattern)[0][0] === 1;
  const text = (pieces: string[]) => Array.from({ length: 1 + random.int(5) }, () => random.pick(pieces)).join("");
  let hits = 0;
  for (let round = 0; round < 3000; round++) {
    const rule = text(["a", "É", "/", "*", "**/", "?", "[a]", "{a,É}", "\\", "[", "+"]);
    const path = text(["a", "É", "é", "a/a", "[a]", "\\", "+"]);
    const covered = ruleMatcher([rule])(path);
    const asReleased = `${rule.replace(/^\.?\/+|\/+$/g, "").replaceAll("**/", "*")}/*`.replaceAll("[", "[[]");
    const seen = {
      inSqlite: pathPatterns(rule, "rule").some((pattern) => glob(toGlob(pattern), path)),
      kept: covered || !glob(asReleased, path),
      split: !ruleMatcher([rule])(`a/${path}`) || ruleMatcher(remainders(rule, "a/"))(path),
    };
    expect({ rule, path, ...seen }).toEqual({ rule, path, inSqlite: covered, kept: true, split: true });
    hits += Number(covered);
  }
  expect(hits).toBeGreaterThan(100);
});
