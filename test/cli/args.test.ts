import { expect, test } from "bun:test";
import { mentions, parseArguments, splitCommand } from "../../src/cli/args.ts";
import { BrainError } from "../../src/errors.ts";
import { seeded } from "../support/random.ts";

const FLAGS = {
  collection: { type: "strings", short: "c", about: "" },
  top: { type: "count", short: "n", about: "" },
  mask: { type: "string", about: "" },
  format: { type: "string", choices: ["csv", "md"], about: "" },
  json: { type: "boolean", about: "" },
} as const;

test.each([
  ["a b -n 3 c", ["a", "b", "c"], { top: 3 }],
  ["-c x --collection y --collection=z", [], { collection: ["x", "y", "z"] }],
  ["a -- -b --json --", ["a", "-b", "--json", "--"], {}],
  ["--mask - -", ["-"], { mask: "-" }],
  ["--mask=a=b --json", [], { mask: "a=b", json: true }],
  ["--mask -draft*", [], { mask: "-draft*" }],
])("parses %s", (line, words, values) => {
  expect(parseArguments(line.split(" "), FLAGS)).toEqual({ words, values: { json: false, ...values } });
});

test("a quoted query may start with a dash", () => {
  expect(parseArguments(["-draft plan"], FLAGS).words).toEqual(["-draft plan"]);
});

test.each([
  ["plan -cat", "There is no flag -cat. To use it as a word, put -- before it."],
  ["-n5", "There is no flag -n5."],
  ["--mak x", "Did you mean --mask?"],
  ["--constructor", "There is no flag --constructor."],
  ["-n 0", "whole number from 1"],
  ["-n 1.5", "whole number from 1"],
  ["-n", "-n needs a value."],
  ["--mask --json", "--mask needs a value."],
  ["--json=1", "takes no value"],
  ["--format xml", 'one of csv, md, not "xml"'],
])("refuses %s", (line, message) => {
  expect(() => parseArguments(line.split(" "), FLAGS)).toThrow(message);
});

test("global flags may come before the command", () => {
  expect(splitCommand(["--index", "search", "--json", "ask", "why"])).toEqual({
    name: "ask",
    rest: ["--index", "search", "--json", "why"],
  });
  expect(mentions(["a", "--", "--json"], "--json")).toBe(false);
});

test("any arguments either parse or are a usage error", () => {
  const random = seeded(1);
  const pieces = ["-", "--", "-c", "-n", "3", "--json", "--mask", "=", "--mask=", "x", "", "---", "-\n", "__proto__"];
  for (let round = 0; round < 2000; round++) {
    const argv = Array.from({ length: random.int(6) }, () => random.pick(pieces));
    try {
      expect(argv).toEqual(expect.arrayContaining(parseArguments(argv, FLAGS).words));
    } catch (error) {
      expect(error instanceof BrainError && error.code).toBe("usage");
    }
  }
});
