import { parseJson } from "../../platform/json.ts";
import { decodeText } from "../decode.ts";
import { Unreadable } from "../unreadable.ts";

/** Read as plain text, a broken export would lose what marks its chats as private. So it is refused. */
export async function parseExport(bytes: Uint8Array, app: string): Promise<unknown> {
  const json = await decodeText(bytes);
  // Telegram writes control characters as `\x1B`, which JSON does not allow.
  const parsed = parseJson(json) ?? parseJson(json.replace(/\\[\\x]/g, (code) => (code === "\\x" ? "\\u00" : code)));
  if (parsed === undefined) throw new Unreadable("damaged", `is cut off or damaged; export it from ${app} again`);
  return parsed;
}
