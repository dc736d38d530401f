/** From the flags of `ask` and `chat` to a conversation that is ready for its first question. */

import { resolve } from "node:path";
import { usageError } from "../../errors.ts";
import type { SavedConversation } from "../../service/past-answers.ts";
import { Service } from "../../service/service.ts";
import { readStream } from "../../service/standalone.ts";
import { confirmProvider, defaultCollections } from "../answer/choices.ts";
import type { CommandContext, FlagValues } from "../command.ts";
import { bytesOf } from "../input.ts";
import { askOptions, type CONVERSATION_FLAGS } from "../query-flags.ts";
import { type ChatOptions, ChatSession } from "./session.ts";

type Flags = FlagValues<typeof CONVERSATION_FLAGS>;

export type Start = Pick<ChatOptions, "command" | "excerpts"> & {
  /** The conversation to go on with. */
  earlier?: SavedConversation | null;
  /** Whether the user may be asked things. */
  interactive: boolean;
  /** The user named the chat, which is then saved even with `--from`. */
  isNamed?: boolean;
  /** A dry run, for which no provider needs to be agreed on. */
  sendsNothing?: boolean;
};

/** Those of an earlier conversation's collections that still exist; undefined for all. */
async function stillThere(service: Service, { collections }: SavedConversation): Promise<string[] | undefined> {
  const kept = (await service.collections()).flatMap(({ name }) => (collections?.includes(name) ? name : []));
  return kept.length > 0 ? kept : undefined;
}

/** It lives in memory and ends with the process, so nothing needs to close it. */
async function serviceFrom(context: CommandContext, from: string[], match?: string): Promise<Service> {
  const { config, notify, signal } = context;
  const piped = from.includes("-") && (await readStream(bytesOf(Bun.stdin, signal), config.settings, "The input"));
  context.stage("Reading");
  const sources = from.map((source) => (source === "-" && piped) || source);
  const service = await Service.ofSources(config, notify, sources, { match, signal });
  context.stage(null);
  return service.for({ audience: context.audience });
}

/** The flags with the sources that an earlier chat with `--from` had, unless others are given. */
function withSavedSources({ notify }: CommandContext, flags: Flags, { from }: SavedConversation): Flags {
  if (!from || flags.from) return flags;
  const sources = from.sources.filter((source) => source !== "-");
  const lost = "The text that was piped to this chat was not kept.";
  if (sources.length === 0) throw usageError(lost, "pipe it again, with --from -");
  if (sources.length < from.sources.length) notify({ type: "warning", message: lost });
  notify({ type: "info", message: `Reading this chat's sources again: ${sources.join(", ")}` });
  return { ...flags, from: sources, match: flags.match ?? from.match };
}

export async function startChat(context: CommandContext, given: Flags, start: Start): Promise<ChatSession> {
  const { command, excerpts, earlier, interactive } = start;
  const flags = earlier ? withSavedSources(context, given, earlier) : given;
  const { config } = context;
  const options = { ...askOptions(flags), model: flags.model };
  if (flags.match !== undefined && !flags.from) throw usageError("--match goes with --from.");
  if (flags.from && flags.collection) throw usageError("--from answers from its own sources, so it takes no -c.");
  if (flags.speak) (await import("../speech.ts")).findVoice(config);
  const service = await (flags.from ? serviceFrom(context, flags.from, flags.match) : context.service());
  // A mistyped name is told before anything is asked.
  await service.collections(options.collections);
  if (!flags.from) {
    options.collections ??= await (earlier ? stillThere(service, earlier) : defaultCollections(service, interactive));
  }
  if (interactive && !start.sendsNothing) await confirmProvider(context, flags.model);
  const mayKeepSources = earlier ? earlier.from !== undefined : start.isNamed === true;
  const saves = config.settings["history.save"] && !flags["no-history"] && (!flags.from || mayKeepSources);
  const sources = flags.from?.map((source) => (/^(-$|~(\/|$)|https?:\/\/)/i.test(source) ? source : resolve(source)));
  const from = sources && { sources, match: flags.match };
  const chat = new ChatSession(context, service, options, {
    command,
    excerpts,
    saves,
    from,
    home: from && (() => context.service({ takeOver: false })),
    speaks: flags.speak,
  });
  chat.turns = earlier?.turns ?? [];
  return chat;
}
