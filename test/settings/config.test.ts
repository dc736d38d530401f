import { expect, test } from "bun:test";
import { join } from "node:path";
import { SETTINGS } from "../../src/settings/all.ts";
import { type ConfigOptions, inspectConfig, loadConfig } from "../../src/settings/config.ts";
import { commentedFile } from "../../src/settings/listing.ts";
import { variableOf } from "../../src/settings/setting.ts";
import { sandbox, writeFiles } from "../support/sandbox.ts";

async function read(file: string | Uint8Array, options: ConfigOptions = {}, load = inspectConfig) {
  await using box = sandbox();
  writeFiles(box.home, { "config.toml": file });
  return load({ home: box.home, env: {}, ...options });
}

test.each<[ConfigOptions, string, string]>([
  [{}, "file", "config.toml"],
  [{ env: { OPENAI_MODEL: "" } }, "file", "config.toml"],
  [{ env: { OPENAI_MODEL: "usual" } }, "usual", "OPENAI_MODEL"],
  [{ env: { OPENAI_MODEL: "usual", BRAIN_OPENAI_MODEL: "own" } }, "own", "BRAIN_OPENAI_MODEL"],
  [{ env: { OPENAI_MODEL: "usual" }, settings: { "openai.model": "given" } }, "given", "flag"],
])("the strongest source wins: %j", async (options, value, origin) => {
  const { settings, origins } = await read('[openai]\nmodel = "file"', options);
  expect(settings["openai.model"]).toBe(value);
  expect(origins["openai.model"]).toEndWith(origin);
});

const TEXT = '# Größe\n[private]\ntags = ["für mich"]\n';
test.each<[string, string | Uint8Array]>([
  ["a BOM and CRLF", `\ufeff${TEXT.replaceAll("\n", "\r\n")}`],
  ["CR", TEXT.replaceAll("\n", "\r")],
  ["UTF-16", Buffer.from(`\ufeff${TEXT}`, "utf16le")],
  ["UTF-16 with no mark", Buffer.from(TEXT, "utf16le")],
  ["big-endian UTF-16", Buffer.from(`\ufeff${TEXT}`, "utf16le").swap16()],
  ["Latin-1", Buffer.from(TEXT, "latin1")],
])("a file saved with %s reads like a clean one", async (_name, file) => {
  expect(await read(file)).toMatchObject({ settings: { "private.tags": ["für mich"] }, problems: [] });
});

test.each([
  ['a = 1\n\nprovider = sk-secret\nb = "x"', /^Line 3 .*quotes/],
  ["provider = “openai”", /^Line 1 .*curly/],
  ['[claude]\nbin = "C:\\Users"', /^Line 2 .*single quotes/],
  ["[search]\nfloor = 0,5", /^Line 2 .*point/],
  ['a = """\nx = 1\n"""\n[b]\n[c]\n[b]\n', /^Line 6 .*redefine/],
  ['a = 1\nb = ["x",\n\n[c]', /^Line 2 /],
  [`a = ${"[".repeat(100_000)}`, /^Line 1 /],
  ["#".repeat(300_000), /larger than 256 KB/],
  ["[search]\nfloor = 40", /search.floor must be a number from 0 to 1, not 40/],
  ["[anthropic]\napi_key = 12345", /api_key must be text\.$/],
  ['[per_model."a.b"]\ntemperature = "hot"', /per_model.a.b.temperature must be a number/],
  ['[private]\npath = ["diary"]', /Did you mean "private.paths"/],
  ["[providers.work]\nremot = true", /Did you mean "providers.work.remote"/],
])("bad file %# stops every command", async (file, message) => {
  const error = await read(file, {}, loadConfig).catch((thrown) => thrown);
  expect(error.message).toMatch(message);
  expect(error.message).not.toContain("sk-secret");
  expect(error.fix).toBeTruthy();
});

test.each([
  ["[serach]\nfloor = 0.5", "search.floor"],
  ["[answer]\nmax-tokens = 50", "answer.max_tokens"],
  ["passages = 5", "answer.passages"],
  ['[search]\nfallback = "groq"', "fallback"],
  ["temperature = 0.2", "per_model.NAME.temperature"],
  ['[providers.work]\nbaseurl = "x"', "providers.work.base_url"],
])("a misspelt key gets the nearest right one: %j", async (file, near) => {
  const { problems } = await read(file, {}, loadConfig);
  expect(problems.map(({ message }) => message)).toEqual([expect.stringContaining(`Did you mean "${near}"?`)]);
});

test("a wrong variable is named, and a wrong value that it hides is only a warning", async () => {
  const wrong = read("", { env: { BRAIN_OFFLINE: "maybe" } }, loadConfig);
  await expect(wrong).rejects.toMatchObject({ code: "bad-setting", fix: "unset BRAIN_OFFLINE" });
  const hidden = await read("offline = 7", { env: { BRAIN_OFFLINE: " Yes\r" } }, loadConfig);
  expect(hidden).toMatchObject({ settings: { offline: true }, problems: [{ fatal: false }] });
});

test("paths follow the variables, with ~ expanded", () => {
  const paths = (env: Record<string, string>) => loadConfig({ env: { HOME: "/nowhere", ...env }, index: "work" }).paths;
  expect(paths({})).toMatchObject({ index: "/nowhere/.brain/indexes/work.db", history: "/nowhere/.brain/history" });
  expect(paths({ XDG_STATE_HOME: "/state" }).history).toBe("/state/brain/history");
  expect(paths({ XDG_STATE_HOME: "/state", BRAIN_HOME: "~/b" }).history).toBe(join("/nowhere", "b/history"));
  expect(() => paths({ BRAIN_CONFIG: "~/other.toml" })).toThrow("/nowhere/other.toml cannot be read");
  expect(() => loadConfig({ index: "../x", env: {} })).toThrow("cannot name an index");
});

test("every setting has a variable of its own, which accepts its default", async () => {
  const entries = Object.entries(SETTINGS);
  const spelt = (value: unknown) => (typeof value === "string" ? value : JSON.stringify(value));
  const env = Object.fromEntries(entries.map(([key, setting]) => [variableOf(key), spelt(setting.default)]));
  expect(Object.keys(env)).toHaveLength(entries.length);
  expect(await read("", { env })).toMatchObject({ settings: (await read("")).settings, problems: [] });
});

test("the generated file changes nothing, and is valid with every line uncommented", async () => {
  expect(await read(commentedFile())).toMatchObject({ problems: [] });
  expect((await read(commentedFile())).origins).toEqual({});
  const all = await read(commentedFile().replace(/^# (?=\w+ = |\[)/gm, ""));
  expect(all.problems).toEqual([]);
  expect(Object.keys(all.origins)).toEqual(Object.keys(SETTINGS));
});
