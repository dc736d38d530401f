/** Made-up logs of Claude Code and Codex, after the public descriptions of their formats. */

export const uuid = (n: number) => `00000001-0000-4000-8000-${String(n).padStart(12, "0")}`;
export const jsonl = (records: unknown[]) => records.map((each) => `${JSON.stringify(each)}\n`).join("");
export const CLAUDE_LOG = `-home-ann-shop/${uuid(1)}.jsonl`;
export const CODEX_LOG = `2025/03/04/rollout-2025-03-04T12-00-00-${uuid(2)}.jsonl`;
export const noon = (day: number) => new Date(2025, 2, day, 12).toISOString();

export const text = (words: string) => ({ type: "text", text: words });
export const user = (content: unknown, more = {}) => ({ type: "user", message: { role: "user", content }, ...more });
export const claude = (content: unknown, more = {}) => ({
  type: "assistant",
  message: { role: "assistant", content: typeof content === "string" ? [text(content)] : content },
  ...more,
});
export const toolResult = (content: string, more = {}) => user([{ type: "tool_result", content, ...more }]);

/** Record N has the id `N`, and follows the one before it unless it names a parent. */
export function claudeLog(records: object[]) {
  const envelope = { isSidechain: false, cwd: "/home/ann/shop", sessionId: uuid(1), gitBranch: "main" };
  return jsonl(
    records.map((record, at) => ({
      parentUuid: at > 0 ? String(at - 1) : null,
      ...envelope,
      uuid: String(at),
      timestamp: noon(4),
      ...record,
    })),
  );
}

export const message = (role: string, ...texts: string[]) => ({
  type: "message",
  role,
  content: texts.map((text) => ({ type: role === "assistant" ? "output_text" : "input_text", text })),
});
export const item = (payload: object) => ({ type: "response_item", payload });
export const event = (type: string, more = {}) => ({ type: "event_msg", payload: { type, ...more } });
export const asked = (words: string) => [item(message("user", words)), event("user_message", { message: words })];
export const replied = (words: string) => [
  event("agent_message", { message: words }),
  item(message("assistant", words)),
];

export function codexLog(records: object[], header = {}) {
  const payload = { id: uuid(2), cwd: "/home/ann/mill", source: "cli", git: { branch: "fix/gears" }, ...header };
  return jsonl([{ type: "session_meta", payload }, ...records].map((record) => ({ timestamp: noon(4), ...record })));
}
