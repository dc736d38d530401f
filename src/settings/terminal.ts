import { choice, toggle } from "./setting.ts";

export const terminalSettings = {
  "terminal.logo": toggle(true, "Show the logo when a chat starts."),
  "log.level": choice("info", ["error", "warning", "info", "debug"], "How much is said on stderr. --verbose is debug."),
};
