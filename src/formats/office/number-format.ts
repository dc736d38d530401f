/** A stored number as its cell shows it, with currency, unit and leading zeros. */

import { format, getFormatDateInfo, isDateFormat } from "numfmt";
import { DAY_MS } from "../../language/days.ts";

const LAST_DAY = 2_958_465;
/** From the day that workbooks count from to the one that those of old Macs do. */
const DAYS_TO_1904 = 1462;

/** Days are written as 2024-03-05 whatever their format, since 03/05/24 reads two ways. */
export function showNumber(stored: string, code = "General", counts1904 = false): string {
  const number = Number(stored);
  if (stored.trim() === "" || !Number.isFinite(number)) return stored;
  const plain = /^\d+$/.test(stored) ? stored : String(Number(number.toPrecision(15)));
  if (/^(?:general|@|)$/i.test(code)) return plain;
  try {
    // The language in `[$€-407]` is the currency's; the separators stay the parser's own.
    if (!isDateFormat(code))
      return format(code.replace(/(\[\$[^\]-]*)-[^\]]*\]/g, "$1]").replaceAll("[$]", ""), number).trim();
    if (number < 0 || number > LAST_DAY) return plain;
    const { day, month, year, hours } = getFormatDateInfo(code);
    const days = number + (counts1904 && (day || month || year) ? DAYS_TO_1904 : 0);
    if (!day || !month) return format(code, days).trim();
    const moment = new Date(Date.UTC(1899, 11, 30) + Math.round((days * DAY_MS) / 1000) * 1000).toISOString();
    return hours
      ? moment
          .slice(0, 19)
          .replace("T", " ")
          .replace(/(?: 00:00)?:00$/, "")
      : moment.slice(0, 10);
  } catch {
    return plain;
  }
}
