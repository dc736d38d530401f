import { usageError } from "../../errors.ts";
import { callRunningHost } from "../../ipc/client.ts";
import type { Output } from "../../ipc/requests.ts";
import { formatDuration } from "../../language/days.ts";
import { defineCommand } from "../command.ts";
import { formatBytes, oneLine, table } from "../text.ts";

function describe({ pid, uptimeSeconds, memoryBytes, models, embedding }: Output<"status">): string {
  const rows = [
    ...models.map((model) => [
      oneLine(model.id),
      `${model.engine}${model.pid ? `, process ${model.pid}` : ""}, ${model.busy ? "at work" : "idle"}`,
    ]),
    ...embedding.map(({ index, running, error }) => [
      `index ${index}`,
      running ? "being embedded" : oneLine(`not embedded: ${error?.message}`),
    ]),
  ];
  const head = `The host has run for ${formatDuration(uptimeSeconds * 1000)} as process ${pid}, and uses ${formatBytes(memoryBytes)}.`;
  return rows.length > 0 ? `${head}\n${table(rows, { indent: 2 })}` : head;
}

export default defineCommand({
  area: "Set-up",
  summary: "Run, inspect or stop the background process that keeps models loaded",
  usage: ["", "status", "stop"],
  subcommands: {
    status: "Say whether it runs, and which models it has loaded",
    stop: "End it; it starts again when needed",
  },
  flags: {},
  examples: ["brain host status", "brain host stop"],
  async run(words, _flags, context) {
    const { signal, report } = context;
    const action = words.join(" ");
    if (action === "status") {
      const status = await callRunningHost(context, "status", null, { signal });
      const trouble = status
        ? undefined
        : (await import("../../ipc/trouble.ts")).hostTrouble(context.config.paths.home);
      if (trouble) throw trouble;
      report({ running: status !== null, ...status }, () => (status ? describe(status) : "No host is running."));
    } else if (action === "stop") {
      const stopped = await (await import("../../ipc/start.ts")).stopHost(context.config);
      report({ stopped }, () => (stopped ? "Stopped the host." : "No host is running."));
    } else if (action === "embed" && process.env.BRAIN_HOST_WORKER) {
      await (await import("../../service/background-embedding.ts")).runWorker(signal);
    } else if (action === "") {
      await (await import("../../host/host.ts")).runHost(
        context.config,
        (await import("../relayed-search.ts")).searchInHost,
        signal,
      );
    } else throw usageError(`brain host cannot "${action}".`);
  },
});
