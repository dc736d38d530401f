import { toggle } from "./setting.ts";

export const terminalSettings = {
  "terminal.logo": toggle(true, "Show the logo when a chat starts."),
};
