import { BrainError, usageError } from "../../errors.ts";
import { defineCommand } from "../command.ts";
import { remark } from "../screen.ts";
import { errorStyle } from "../text.ts";

export default defineCommand({
  area: "Set-up",
  summary: "Set up step by step, and get a first answer.",
  usage: ["[FOLDER]"],
  flags: { yes: { type: "boolean", short: "y", about: "Ask nothing: take what is detected." } },
  examples: ["brain init  # needs a terminal", "brain init ~/notes --yes"],
  async run(words, { yes }, context) {
    if (words.length > 1) throw usageError("init takes one folder. Put quotes around a path with spaces.");
    if (!yes && !context.interactive)
      throw usageError("Setting up asks questions, so it needs a terminal.", "brain init --yes");
    const steps = await import("../init/steps.ts");
    const { ChatSession } = await import("../chat/session.ts");
    const service = await context.service({ takeOver: false });
    const setup = { context, service, asks: !yes };
    if (setup.asks) remark(`${errorStyle.dim("┌")}  ${errorStyle.bold("Setting up brain")}`);
    await steps.offerTakeover(setup);
    await steps.addFolder(setup, words[0]);
    await steps.offerAgentLogs(setup);
    await steps.offerProfile(setup);
    await steps.settleProvider(setup);
    await steps.offerModels(setup);
    const question = await steps.firstQuestion(setup);
    remark("");
    const chat = new ChatSession(
      context,
      service,
      {},
      { command: "ask", saves: context.config.settings["history.save"], offers: false },
    );
    const answer = question === null ? null : await chat.answer(question, context.signal);
    const collections = (await service.collections()).map(({ name }) => name);
    context.report({ collections, answer }, () => "");
    if (answer?.error) throw new BrainError(answer.error.code, answer.error);
    if (answer)
      remark(`\nReady. Next: ${errorStyle.cyan("brain ask QUESTION")}, or ${errorStyle.cyan("brain")} for a chat.`);
    else context.notify({ type: "info", message: "No notes were found to index.", fix: "brain add FOLDER" });
  },
});
