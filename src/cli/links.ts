/** Text that leads to a note's file when it is clicked, in terminals that can do so. */
import { findCollections } from "../collections.ts";
import type { Config, Env } from "../config.ts";
import { locationOf } from "../indexing/location.ts";
import type { Hit } from "../types.ts";
import type { Workspace } from "../workspace.ts";
import { type Display, ownDisplay } from "./streams.ts";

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

export async function linksFor({ config, data }: Workspace, display: Display = ownDisplay()): Promise<Link> {
  if (!wantsLinks(config, display)) return NO_LINK;
  const collections = await findCollections(data);
  return (text, { collection, path }) => {
    const owner = collections.find(({ name }) => name === collection);
    const location = owner && locationOf(owner, path);
    return location ? `\x1b]8;;${addressOf(location)}\x1b\\${text}\x1b]8;;\x1b\\` : text;
  };
}
