/** One way of searching to be measured, as `--compare` writes it: `keyword`, `rerank`, `search.fusion=rank`. */

import { usageError } from "../errors.ts";
import { nearestWord } from "../language/spelling.ts";
import type { SearchOptions } from "../requests.ts";
import { SETTINGS, type SettingKey } from "../settings/all.ts";
import type { Config } from "../settings/config.ts";

export type Variant = { name: string; config: Config; options: SearchOptions };

const RETRIEVALS = ["keyword", "vector", "hybrid"] as const;
const SWITCHES = ["rerank", "expand", "hyde"] as const;

function withSetting(config: Config, key: string, raw: string): Config {
  if (!Object.hasOwn(SETTINGS, key)) {
    const near = nearestWord(key, [...RETRIEVALS, ...SWITCHES, ...Object.keys(SETTINGS)]);
    const known = `${[...RETRIEVALS, ...SWITCHES].join(", ")} or SETTING=VALUE`;
    throw usageError(`"${key}" is not ${known}.${near ? ` Did you mean "${near}"?` : ""}`);
  }
  const setting = SETTINGS[key as SettingKey];
  const value = setting.parse(raw);
  if (value === undefined) throw usageError(`${key} must be ${setting.expects}, not "${raw}".`);
  return { ...config, settings: { ...config.settings, [key]: value }, origins: { ...config.origins, [key]: "flag" } };
}

/** `base` with the changes of a list that commas separate. */
export function parseVariant(text: string, base: Variant): Variant {
  // A secret's value, such as a password in an address, is kept out of the report.
  const name = text.replace(/([\w.]+)=[^,]*/g, (whole, key: SettingKey) => (SETTINGS[key]?.secret ? key : whole));
  const variant = { ...base, name, options: { ...base.options } };
  for (const part of text.split(",").map((each) => each.trim())) {
    const retrieval = RETRIEVALS.find((each) => each === part);
    const turnedOn = SWITCHES.find((each) => each === part);
    const [key, ...value] = part.split("=");
    if (retrieval) variant.options.retrieval = retrieval;
    else if (turnedOn) variant.options[turnedOn] = true;
    else variant.config = withSetting(variant.config, key!, value.join("="));
  }
  return variant;
}
