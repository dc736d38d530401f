import { usageError } from "../../errors.ts";
import { callRunningHost } from "../../host/client.ts";
import { defineCommand } from "../command.ts";

export default defineCommand({
  area: "Set-up",
  summary: "Run, inspect or stop the background process that keeps models loaded",
  usage: ["", "status", "stop"],
  subcommands: { status: "Say whether it runs, and what it holds", stop: "End it; it starts again when needed" },
  flags: {},
  examples: ["brain host status", "brain host stop"],
  async run(words, _flags, { config, signal, report }) {
    const action = words.join(" ");
    if (action === "status") {
      const status = await callRunningHost({ config }, "status", null, { signal });
      return report({ running: status !== null, ...status }, () =>
        status ? `The host is running as process ${status.pid}.` : "No host is running.",
      );
    }
    if (action === "stop") {
      const { stopHost } = await import("../../host/start.ts");
      return report({ stopped: await stopHost(config) }, ({ stopped }) =>
        stopped ? "Stopped the host." : "No host is running.",
      );
    }
    if (action) throw usageError(`"${action}" is not something that brain host does.`, "brain host --help");
    await (await import("../../host/host.ts")).runHost(config, signal);
  },
});
