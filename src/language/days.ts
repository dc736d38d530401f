/** The local calendar day of a moment, as YYYY-MM-DD. */
export function dayOf(moment: number | Date): string {
  const date = new Date(moment);
  const pad = (value: number, width: number): string => String(value).padStart(width, "0");
  return `${pad(date.getFullYear(), 4)}-${pad(date.getMonth() + 1, 2)}-${pad(date.getDate(), 2)}`;
}
