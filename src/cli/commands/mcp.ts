import { defineCommand } from "../command.ts";
import { expectWords } from "../subcommands.ts";

export default defineCommand({
  area: "Serve",
  summary: "Let an agent search and read the notes, by MCP on stdin and stdout.",
  usage: [""],
  flags: {
    collection: { type: "strings", short: "c", value: "NAME", about: "Offer only this collection." },
    "include-private": { type: "boolean", about: "Offer private notes too." },
    "include-secrets": { type: "boolean", about: "Offer passwords and keys as they are written." },
    "allow-write": {
      type: "boolean",
      about: "Let the agent save memories, and file text as `brain ingest --yes` does.",
    },
  },
  examples: ["brain mcp", "brain mcp -c work --allow-write"],
  async run(words, flags, context) {
    expectWords(words);
    const service = await context.service();
    // The collection of memories may be named before its first use has made it.
    const unmade = flags.collection && flags["allow-write"] && (await service.memory.collectionName());
    await service.collections(flags.collection?.filter((name) => name !== unmade));
    if (context.interactive) {
      context.notify({ type: "info", message: "Waiting for an MCP client on stdin. Ctrl+D ends it." });
    }
    const { serveStdio } = await import("../../mcp/stdio.ts");
    const access = {
      collections: flags.collection ?? null,
      includePrivate: flags["include-private"],
      includeSecrets: flags["include-secrets"],
    };
    await serveStdio(service, { ...access, allowWrite: flags["allow-write"] }, context.signal);
  },
});
