import { choice, integer, list, text, toggle } from "./setting.ts";

export const terminalSettings = {
  "terminal.logo": toggle(true, "Show the logo when a chat starts."),
  "terminal.links": choice("auto", ["auto", "always", "never"], "Make citations and sources links to their files."),
  "terminal.width": integer(100, 20, 10_000, "The widest that answers are set, in columns."),
  "terminal.collections": list([], "What `ask` and `chat` search without -c. Empty: a picker on a terminal, else all."),
  "history.save": toggle(true, "Save answers and chats."),
  "history.keep_days": integer(0, 0, 36_500, "Delete saved answers and idle chats after this many days. 0: never."),
  "speech.voice": text("", "The system voice that reads aloud. Empty: its default."),
  "speech.max_chars": integer(5000, 1, 10_000_000, "How many characters are read aloud at most."),
};
