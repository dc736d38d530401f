import { answerSettings } from "./answer.ts";
import { databaseSettings } from "./database.ts";
import { indexingSettings } from "./indexing.ts";
import { modelSettings } from "./models.ts";
import { noteSettings } from "./notes.ts";
import { providerSettings } from "./providers.ts";
import { searchSettings } from "./search.ts";
import { serveSettings } from "./serve.ts";
import { terminalSettings } from "./terminal.ts";

/** Every setting, by its key in `config.toml`. */
export const SETTINGS = {
  ...providerSettings,
  ...modelSettings,
  ...answerSettings,
  ...searchSettings,
  ...indexingSettings,
  ...terminalSettings,
  ...databaseSettings,
  ...noteSettings,
  ...serveSettings,
};

export type SettingKey = keyof typeof SETTINGS;
export type Settings = { [Key in SettingKey]: (typeof SETTINGS)[Key]["default"] };
