import { text } from "./setting.ts";

export const providerSettings = {
  provider: text("", "Who writes answers. Empty: the first that is available."),
};
