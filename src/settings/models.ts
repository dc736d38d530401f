import { toggle } from "./setting.ts";

export const modelSettings = {
  offline: toggle(false, "Download nothing."),
};
