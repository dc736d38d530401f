import { BrainError, usageError } from "../../errors.ts";
import { CHECK_IDS, type Check, type Status } from "../../service/doctor/check.ts";
import { inspectConfig } from "../../settings/config.ts";
import { defineCommand } from "../command.ts";
import { oneLine, style, table } from "../text.ts";

const MARKS: Record<Status, () => string> = {
  ok: () => style.green("ok"),
  warn: () => style.bold("warn"),
  fail: () => style.red("fail"),
  skipped: () => style.dim("skipped"),
};

function render({ checks }: { checks: Check[] }): string {
  return table(
    checks.flatMap(({ id, status, message, fix }) => [
      [MARKS[status](), id, oneLine(message)],
      ...(fix
        ? [["", "", `${style.dim(status === "warn" || status === "fail" ? "fix:" : "try:")} ${oneLine(fix)}`]]
        : []),
    ]),
  );
}

export default defineCommand({
  area: "Set-up",
  summary: "Check the index, the models and the provider, and say how to fix what fails",
  usage: ["[--require ID,…]"],
  flags: {
    require: { type: "strings", value: "ID,…", about: `Fail unless these checks are ok: ${CHECK_IDS.join(", ")}` },
  },
  examples: ["brain doctor", "brain doctor --require index,core,embedder --json"],
  async run(words, flags, { configOptions, notify, signal, stage, report }) {
    if (words.length > 0) throw usageError(`"${words[0]}" was not expected.`);
    const required = (flags.require ?? []).flatMap((list) => list.split(",")).map((id) => id.trim());
    const unknown = required.find((id) => !CHECK_IDS.some((known) => known === id));
    if (unknown !== undefined) throw usageError(`There is no check "${unknown}". There are: ${CHECK_IDS.join(", ")}.`);
    stage("Checking");
    const { examine } = await import("../../service/doctor/doctor.ts");
    const checks = await examine({ config: inspectConfig(configOptions), notify }, signal);
    const failed = checks.filter(({ id, status }) => status === "fail" || (status !== "ok" && required.includes(id)));
    report({ ok: failed.length === 0, checks }, render);
    if (failed.length === 0) return;
    throw new BrainError("checks-failed", {
      message: `Not ok: ${failed.map(({ id }) => id).join(", ")}.`,
      fix: failed[0]!.fix,
    });
  },
});
