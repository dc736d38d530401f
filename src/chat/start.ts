/** From the flags of `ask` and `chat` to a conversation that is ready for its first question. */
import { confirmProvider, defaultCollections } from "../cli/answer/choices.ts";
import type { CommandContext, FlagValues } from "../cli/command.ts";
import { bytesOf } from "../cli/input.ts";
import { askOptions, type CONVERSATION_FLAGS } from "../cli/query-flags.ts";
import { findCollections } from "../collections.ts";
import { usageError } from "../errors.ts";
import type { Conversation } from "../history/archive.ts";
import type { Workspace } from "../workspace.ts";
import { type Manner, Talk } from "./talk.ts";

type Flags = FlagValues<typeof CONVERSATION_FLAGS>;

export type Start = Pick<Manner, "command" | "excerpts"> & {
  /** The conversation to go on with. */
  earlier?: Conversation | null;
  /** Whether the user may be asked things. */
  interactive: boolean;
  /** A dry run, for which no provider needs to be agreed on. */
  sendsNothing?: boolean;
};

/** Those of an earlier conversation's collections that still exist; undefined for all. */
async function stillThere({ data }: Workspace, { collections }: Conversation): Promise<string[] | undefined> {
  const kept = (await findCollections(data)).flatMap(({ name }) => (collections?.includes(name) ? name : []));
  return kept.length > 0 ? kept : undefined;
}

/** It lives in memory and ends with the process, so nothing needs to close it. */
async function workspaceFrom(context: CommandContext, from: string[], match?: string): Promise<Workspace> {
  const { config, notify, signal } = context;
  const { openAdhoc } = await import("../answer/adhoc.ts");
  const { readStream } = await import("../indexing/read-file.ts");
  const piped = from.includes("-") && (await readStream(bytesOf(Bun.stdin, signal), config.settings, "The input"));
  context.stage("Reading");
  const sources = from.map((source) => (source === "-" && piped) || source);
  const workspace = await openAdhoc(config, notify, sources, { match, signal });
  context.stage(null);
  return workspace;
}

export async function startTalk(context: CommandContext, flags: Flags, start: Start): Promise<Talk> {
  const { command, excerpts, earlier, interactive } = start;
  const { config } = context;
  const options = { ...askOptions(flags), model: flags.model };
  if (flags.match !== undefined && !flags.from) throw usageError("--match goes with --from.");
  if (flags.from && flags.collection) throw usageError("--from answers from its own sources, so it takes no -c.");
  if (flags.speak) (await import("../cli/speech.ts")).findVoice(config);
  const workspace = await (flags.from ? workspaceFrom(context, flags.from, flags.match) : context.workspace());
  // A mistyped name is told before anything is asked.
  await findCollections(workspace.data, options.collections);
  if (!flags.from) {
    options.collections ??= await (earlier
      ? stillThere(workspace, earlier)
      : defaultCollections(workspace, interactive));
  }
  if (interactive && !start.sendsNothing) await confirmProvider(context, flags.model);
  const saves = config.settings["history.save"] && !flags["no-history"] && !flags.from;
  const talk = new Talk(context, workspace, options, { command, excerpts, saves, speaks: flags.speak });
  talk.turns = earlier?.turns ?? [];
  return talk;
}
