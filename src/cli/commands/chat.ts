import { usageError } from "../../errors.ts";
import type { Session } from "../../service/past-answers.ts";
import { PastAnswers } from "../../service/past-answers.ts";
import { type CommandContext, defineCommand } from "../command.ts";
import { CONVERSATION_FLAGS } from "../query-flags.ts";
import { isScreen, STDERR } from "../streams.ts";

async function sessionFor(
  words: string[],
  { resume, session }: { resume: boolean; session?: string },
  { config }: CommandContext,
): Promise<Session | null> {
  const past = new PastAnswers(config);
  if (resume && session !== undefined) throw usageError("Choose --resume or --session, not both.");
  if (resume) return past.findSession(words.join(" ") || undefined);
  if (words.length > 0) throw usageError("A chat takes its questions once it has started.", "brain ask QUESTION");
  return session === undefined ? null : past.sessionNamed(session);
}

export default defineCommand({
  area: "Ask",
  summary: "Ask questions and follow up on them. A bare `brain` opens it too.",
  usage: ["", "--resume [NAME]", "--session NAME"],
  flags: {
    resume: { type: "boolean", about: "Go on with the named chat, or the latest." },
    session: { type: "string", value: "NAME", about: "Save under this name, or go on with the chat that has it." },
    ...CONVERSATION_FLAGS,
  },
  examples: [
    "brain chat -c work -m opus",
    "brain chat --resume",
    "brain chat --from ~/notes --session reading",
    "brain chat < questions.txt",
  ],
  async run(words, flags, context) {
    const { startChat } = await import("../chat/start.ts");
    const { chatFromPipe, chatOnTerminal } = await import("../chat/chat.ts");
    const earlier = await sessionFor(words, flags, context);
    const stdinIsSource = flags.from?.includes("-") ?? false;
    const interactive = stdinIsSource ? isScreen(STDERR) && !context.json : context.interactive;
    if (stdinIsSource && !interactive) throw usageError("With --from -, a chat needs a terminal for its questions.");
    const chat = await startChat(context, flags, {
      command: "chat",
      earlier,
      interactive,
      isNamed: flags.session !== undefined,
    });
    chat.session = earlier?.name ?? flags.session?.normalize();
    if (chat.session && !chat.behaviour.saves)
      context.notify({ type: "warning", message: "This chat will not be saved." });
    if (interactive) await chatOnTerminal(chat);
    else await chatFromPipe(chat, (await import("../input.ts")).stdinLines(context.signal));
  },
});
