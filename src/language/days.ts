export const DAY_MS = 86_400_000;

/** The local calendar day of a moment, as YYYY-MM-DD. */
export function dayOf(moment: number | Date): string {
  const date = new Date(moment);
  const pad = (value: number, width: number): string => String(value).padStart(width, "0");
  return `${pad(date.getFullYear(), 4)}-${pad(date.getMonth() + 1, 2)}-${pad(date.getDate(), 2)}`;
}

/** As YYYY-MM-DD, if there is such a day. */
export function validDay(year: string | undefined, month: number, day: string | undefined): string | null {
  const [y, d] = [Number(year), Number(day)];
  if (!(y >= 1000 && y < 2200 && month >= 1 && month <= 12 && d >= 1)) return null;
  // Formatting a `Date` takes several times as long, and a log has thousands.
  const exists = d <= 28 || Date.UTC(y, month - 1, d) < Date.UTC(y, month);
  return exists ? `${y}-${month < 10 ? "0" : ""}${month}-${d < 10 ? "0" : ""}${d}` : null;
}

/** `12s`, `1m5s`, `2h3m`. */
export function formatDuration(milliseconds: number): string {
  const seconds = Math.round(milliseconds / 1000);
  if (seconds < 60) return `${seconds}s`;
  if (seconds < 3600) return `${Math.floor(seconds / 60)}m${seconds % 60}s`;
  return `${Math.floor(seconds / 3600)}h${Math.floor(seconds / 60) % 60}m`;
}

/** `2026-04-18 09:30:00`, in local time. */
export function localTime(date: Date): string {
  return new Date(date.getTime() - date.getTimezoneOffset() * 60_000).toISOString().slice(0, 19).replace("T", " ");
}
