import { existsSync, lstatSync } from "node:fs";
import { BrainError, usageError } from "../../errors.ts";
import { liftSavedRules, ruleProblems } from "../../service/standalone.ts";
import { type Config, inspectConfig, PRIVATE_KEYS } from "../../settings/config.ts";
import { tomlValue } from "../../settings/edit.ts";
import { replaceFile, writeSetting } from "../../settings/file.ts";
import { commentedFile, describeSetting, type ListedSetting, listSettings } from "../../settings/listing.ts";
import { type CommandContext, defineCommand } from "../command.ts";
import { expectWords, subcommandOf } from "../subcommands.ts";
import { counted, oneLine, plain, style, table, truncate } from "../text.ts";

type Action = {
  takes: string[];
  about: string;
  run(config: Config, context: CommandContext, words: string[], write: boolean): void | Promise<void>;
};

const VALUE_COLUMNS = 48;

const ACTIONS: Record<string, Action> = {
  list: { takes: [], about: "Show every setting and where its value came from (the default)", run: list },
  get: { takes: ["KEY"], about: "Print one value", run: get },
  set: { takes: ["KEY", "VALUE"], about: "Change one value in the file, keeping its comments", run: change },
  unset: { takes: ["KEY"], about: "Remove one value from the file", run: change },
  edit: { takes: [], about: "Open the file in $VISUAL or $EDITOR, then check it", run: edit },
  path: { takes: [], about: "Print the file's path", run: path },
  generate: { takes: [], about: "Print a file with every setting, explained and commented out", run: generate },
  validate: { takes: [], about: "Check the file and the environment", run: validate },
};

const SUBCOMMANDS = Object.fromEntries(Object.entries(ACTIONS).map(([name, { about }]) => [name, about]));

export default defineCommand({
  area: "Set-up",
  summary: "Show, change and check the settings",
  usage: Object.entries(ACTIONS).map(([name, { takes }]) => (name === "list" ? "[list]" : [name, ...takes].join(" "))),
  subcommands: SUBCOMMANDS,
  flags: { write: { type: "boolean", about: "With generate: save it as the configuration file, if there is none" } },
  examples: ["brain config", "brain config set answer.passages 30", "brain config get search.floor"],
  async run([name = "list", ...words], flags, context) {
    const action = ACTIONS[subcommandOf(name, SUBCOMMANDS)]!;
    expectWords(words, ...action.takes);
    if (flags.write && name !== "generate") throw usageError("--write belongs to brain config generate.");
    await action.run(inspectConfig(context.configOptions), context, words, flags.write);
  },
});

/** Values that were read past a fatal problem are not the ones that the user meant. */
function tellProblems({ problems }: Config, context: CommandContext): void {
  const fatal = problems.find((problem) => problem.fatal);
  for (const problem of problems) if (problem !== fatal) context.notify({ type: "warning", ...problem });
  if (fatal) throw new BrainError(fatal.code, fatal);
}

function list(config: Config, context: CommandContext): void {
  const file = config.paths.configFile;
  const row = ({ key, value, origin }: ListedSetting): string[] => [
    oneLine(key),
    truncate(oneLine(tomlValue(value)), origin === "default" ? VALUE_COLUMNS : 4 * VALUE_COLUMNS),
    origin === "default" ? style.dim(origin) : style.cyan(oneLine(origin)),
  ];
  context.report({ file, settings: listSettings(config), problems: config.problems }, ({ settings }) =>
    table(settings.map(row), { header: ["Setting", "Value", "From"] }),
  );
  tellProblems(config, context);
}

function get(config: Config, context: CommandContext, [key = ""]: string[]): void {
  const found = describeSetting(config, key);
  tellProblems(config, context);
  context.report(found, ({ value }) =>
    plain(typeof value === "string" || !value ? `${value ?? ""}` : tomlValue(value)),
  );
}

async function change(config: Config, context: CommandContext, [key = "", value]: string[]): Promise<void> {
  const file = config.paths.configFile;
  if (value && (key === "provider" || key === "fallback")) {
    (await import("../../service/models.ts")).parseProvider(config, value);
  }
  writeSetting(config, key, value);
  const written = describeSetting(inspectConfig({ configFile: file, env: {} }), key);
  context.report({ ...written, file }, () =>
    oneLine(value === undefined ? `${key} is not set in ${file}.` : `${key} = ${tomlValue(written.value ?? "")}`),
  );
  const after = inspectConfig(context.configOptions);
  const { validateConfig } = await import("../../service/validate-config.ts");
  for (const problem of validateConfig(after)) context.notify({ type: "warning", ...problem });
  const ruleKey = PRIVATE_KEYS.find((each) => each === key);
  if (ruleKey) {
    if (value === undefined) await liftSavedRules(after, ruleKey);
    for (const problem of await ruleProblems(after)) context.notify({ type: "warning", ...problem });
  }
  const { origin } = describeSetting(after, key);
  if (origin !== file && origin !== "default") {
    context.notify({
      type: "warning",
      message: `${origin} is set, and ${ruleKey ? "adds to" : "beats"} the file.`,
      fix: `unset ${origin}`,
    });
  }
}

/** A link counts though its target is away, or writing would replace it. */
function isThere(file: string): boolean {
  return lstatSync(file, { throwIfNoEntry: false }) !== undefined;
}

async function edit(config: Config, context: CommandContext): Promise<void> {
  const file = config.paths.configFile;
  const editor = config.env.VISUAL || config.env.EDITOR || (context.interactive ? "vi" : "");
  if (!editor)
    throw new BrainError("no-editor", { message: `No editor is set for ${file}.`, fix: "export EDITOR=nano" });
  if (!isThere(file)) replaceFile(file, commentedFile(), false);
  // The editor may carry arguments, as in "code --wait", so a shell reads it; the path stays one argument.
  const child = Bun.spawn(["/bin/sh", "-c", `${editor} "$1"`, "sh", file], {
    stdio: ["inherit", "inherit", "inherit"],
  });
  if ((await child.exited) !== 0) {
    const message = `The editor "${editor}" ended with exit code ${child.exitCode}.`;
    throw new BrainError("editor-failed", { message, fix: "export EDITOR=nano" });
  }
  await validate(inspectConfig(context.configOptions), context);
}

function path({ paths }: Config, context: CommandContext): void {
  context.report({ file: paths.configFile, exists: existsSync(paths.configFile) }, ({ file }) => plain(file));
}

function generate({ paths }: Config, context: CommandContext, _words: string[], write: boolean): void {
  const [file, text] = [paths.configFile, commentedFile()];
  if (write && isThere(file)) {
    throw new BrainError("file-exists", {
      message: `${file} exists, and was left as it is.`,
      fix: "brain config edit",
    });
  }
  if (write) replaceFile(file, text, false);
  context.report({ file: write ? file : null, text }, () => (write ? `Wrote ${plain(file)}` : text.trimEnd()));
}

async function validate(config: Config, context: CommandContext): Promise<void> {
  const file = config.paths.configFile;
  const problems = (await import("../../service/validate-config.ts")).validateConfig(config);
  problems.push(...(await ruleProblems(config)));
  const lines = problems.map(
    ({ message, fix }) => oneLine(message) + (fix ? style.dim(`\n  Fix: ${oneLine(fix)}`) : ""),
  );
  const verdict = existsSync(file) ? `${file} is valid.` : `The settings are valid. There is no ${file}.`;
  context.report({ file, valid: problems.length === 0, problems }, () => lines.join("\n") || plain(verdict));
  if (problems.length === 0) return;
  const message = `The settings have ${counted(problems.length, "problem")}.`;
  throw new BrainError("bad-config", { message, fix: "brain config edit" });
}
