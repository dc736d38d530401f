import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { withoutNotes } from "../../src/privacy/outbound.ts";
import { chooseProvider } from "../../src/providers/choose.ts";
import type { Prompt, ReplyEvent } from "../../src/providers/provider.ts";
import { loadConfig } from "../../src/settings/config.ts";
import type { Notice } from "../../src/types.ts";

export const PROMPT: Prompt = { system: "Be brief.", messages: [{ role: "user", content: "Why?" }], maxTokens: 500 };

/** A new home with these variables and this `config.toml`, and what the library tells its user. */
export function caller(env: Record<string, string>, toml = "") {
  const home = mkdtempSync(join(tmpdir(), "brain-"));
  writeFileSync(join(home, "config.toml"), toml);
  const notices: Notice[] = [];
  const workspace = {
    config: loadConfig({ home, env: { PATH: "/nowhere", HOME: home, ...env } }),
    notify: (notice: Notice) => void notices.push(notice),
  };
  return {
    ...workspace,
    notices,
    said: (type: "info" | "warning") => notices.flatMap((each) => (each.type === type ? [each.message] : [])),
    /** Reads one whole reply, and holds it to ending with exactly one `done` or `error`. */
    async reply(options: { model?: string; prompt?: Prompt; signal?: AbortSignal; onText?: () => void } = {}) {
      const provider = await chooseProvider(workspace, options);
      let text = "";
      const ends: ReplyEvent[] = [];
      for await (const event of provider!.reply(withoutNotes(workspace, options.prompt ?? PROMPT), options.signal)) {
        if (event.type !== "text" || ends.length > 0) ends.push(event);
        else {
          text += event.text;
          options.onText?.();
        }
      }
      if (ends.length !== 1) throw new Error(`The stream ended with ${JSON.stringify(ends)}`);
      const end = ends[0]!;
      return { text, done: end.type === "done" ? end : undefined, error: end.type === "error" ? end.error : undefined };
    },
    [Symbol.dispose]: () => rmSync(home, { recursive: true, force: true }),
  };
}

export async function until(condition: () => boolean) {
  while (!condition()) await Bun.sleep(10);
}
