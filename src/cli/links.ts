/** Text that leads to a note's file when it is clicked, in terminals that can do so. */

import type { Display } from "../ipc/protocol.ts";
import type { Service } from "../service/service.ts";
import type { Config, Env } from "../settings/config.ts";
import type { Hit } from "../types.ts";
import { ownDisplay } from "./streams.ts";

export type Link = (text: string, to: Pick<Hit, "collection" | "path">) => string;

export const NO_LINK: Link = (text) => text;

/** No terminal can be asked, and some old ones print the code as text, so only those known to have links get them. */
function knownToLink(env: Env): boolean {
  const program = /^(iTerm\.app|WezTerm|vscode|ghostty|Hyper|WarpTerminal|zed)$/.test(env.TERM_PROGRAM ?? "");
  const type = /kitty|alacritty|foot|ghostty|wezterm/.test(env.TERM ?? "");
  return program || type || Number(env.VTE_VERSION) >= 5000 || Boolean(env.WT_SESSION || env.KONSOLE_VERSION);
}

function wantsLinks({ settings, env }: Config, display: Display): boolean {
  const wish = settings["terminal.links"];
  return display.columns !== null && (wish === "always" || (wish === "auto" && !env.NO_COLOR && knownToLink(env)));
}

/** Parsing escapes every control character, so an address cannot end the terminal's code early. */
export function addressOf(location: string): string {
  return (/^https?:\/\//i.test(location) ? new URL(location) : Bun.pathToFileURL(location)).href;
}

export async function linksFor(service: Service, display: Display = ownDisplay()): Promise<Link> {
  if (!wantsLinks(service.config, display)) return NO_LINK;
  const locate = await service.locator();
  return (text, note) => {
    const location = locate(note);
    return location ? `\x1b]8;;${addressOf(location)}\x1b\\${text}\x1b]8;;\x1b\\` : text;
  };
}
