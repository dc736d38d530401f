/** The wording of a timeline's lines, for the terminal, the web page and models alike. */

/** With its speaker's name, unless it begins with that, or with a chat's time and that. */
export function attributed({ text, speaker }: { text: string; speaker: string | null }): string {
  if (speaker === null) return text;
  const words = text.replace(/^\[\d[^\]]{0,30}\] /, "");
  return words.replace(/^[^\p{L}\p{N}]+/u, "").startsWith(speaker) || words.startsWith(speaker)
    ? text
    : `${speaker}: ${text}`;
}

/** `days` are the later ones that repeat a line, oldest first. */
export function repeats(days: string[]): string {
  return days.length === 1 ? `again on ${days[0]}` : `again on ${days.length} later days, last ${days.at(-1)}`;
}
