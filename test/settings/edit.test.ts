import { expect, test } from "bun:test";
import { withValue } from "../../src/settings/edit.ts";
import { valueAt } from "../../src/settings/toml.ts";
import { seeded } from "../support/random.ts";

test.each<[string, string, string[], unknown, string]>([
  ["an empty file", "", ["a", "b"], 1, "[a]\nb = 1\n"],
  ["a comment after the value", '[a]\nb = "x # y"  # why\n', ["a", "b"], "z", '[a]\nb = "z"  # why\n'],
  ["a value on several lines", '[a]\nb = """\n[c]\nd = 1\n"""\ne = 2\n', ["a", "b"], "", '[a]\nb = ""\ne = 2\n'],
  ["a new key in its table", "[a]\nb = 1\n\n# c\n[c]\n", ["a", "d"], 2, "[a]\nb = 1\nd = 2\n\n# c\n[c]\n"],
  ["a key of no table", "# a\n[a]\nb = 1", ["c"], true, "c = true\n\n# a\n[a]\nb = 1\n"],
  ["dotted keys", "a.b = 1\n[c]\n", ["a", "d"], 2, "a.b = 1\na.d = 2\n[c]\n"],
  ["an inline table", "a = { b = 1 } # c\n", ["a", "d"], [], "a = { b = 1, d = [] } # c\n"],
  ["a commented example", "[a]\n# b = 1\n# c = 1\n", ["a", "b"], 2, "[a]\n# b = 1\nb = 2\n# c = 1\n"],
  ["a name with dots", "", ["m", "v3.1:8b", "t"], 0.5, '[m."v3.1:8b"]\nt = 0.5\n'],
  ["CRLF", "[a]\r\nb = 1\r\n", ["a", "c"], 2, "[a]\r\nb = 1\r\nc = 2\r\n"],
  ["a removal", "[a]\nb = 1 # why\nc = 2\n", ["a", "b"], undefined, "[a]\n# why\nc = 2\n"],
  ["a removal of nothing", "# a", ["a"], undefined, "# a"],
])("edits %s", (_name, before, path, value, after) => {
  expect(withValue(before, path, value)).toBe(after);
});

test.each([1, 2, 3, 4, 5])("random edits keep every comment and every other value (seed %i)", (seed) => {
  const random = seeded(seed);
  const paths = ["top", "a/x", "a/y", "b/x", "b/z", "c/x", "p/one/x", "p/t.w o/x", "p/t.w o/y"];
  const values = [undefined, 0, 1.5, false, "", 'a "b" \\ # c', "two\nlines\u007f", "çğ🌱", ["x", "]"]];
  const known = new Map<string, unknown>(Object.entries({ "a/x": 1, "b/x": 2, "c/x": 3 }));
  let text = "# one\na.x = 1 # two\nb = { x = 2 } # three\n\n[c] # four\nx = 3\n# five\n";
  for (let step = 0; step < 60; step++) {
    const [path, value] = [random.pick(paths), random.pick(values)];
    text = withValue(text, path.split("/"), value)!;
    known.set(path, value);
    const read = Bun.TOML.parse(text);
    expect(paths.map((each) => valueAt(read, each.split("/")))).toEqual(paths.map((each) => known.get(each)));
  }
  for (const comment of ["one", "two", "three", "four", "five"]) expect(text).toContain(`# ${comment}`);
});
