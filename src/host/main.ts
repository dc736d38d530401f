/** The host's entry point when brain runs as a package. The binary starts `brain host` instead. */
import { loadConfig } from "../config.ts";
import { runHost } from "./host.ts";

const stop = new AbortController();
process.on("SIGTERM", () => stop.abort());
await runHost(loadConfig({ configFile: process.argv[2] }), stop.signal);
process.exit(0);
