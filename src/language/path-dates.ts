/** The day that a file's name and folders give it. */
import { monthNamed } from "./calendar.ts";
import { findDate, partialDate, periodStart, yearNamed } from "./dates.ts";
import { validDay } from "./days.ts";
import { withAsciiDigits } from "./digits.ts";

type YearMonth = { year?: string; month: number };

/** A folder such as `03`, `03-March`, `März`, `3月`, `2024-03` or `March 2024`. A number and a name must agree. */
function monthOfFolder(folder: string): YearMonth | null {
  const [, year, number, name] = /^(?:(\d{4})(?:[-_. ]+|$))?(?:(\d\d?)(?:[-_. ]+|$))?([^\d]*)$/.exec(folder) ?? [];
  const named = name ? monthNamed(name.replace(/\.$/, ""))?.number : Number(number);
  if (named && (!number || Number(number) === named)) return { year, month: named };
  const partial = partialDate(folder);
  return partial && !partial.day ? partial : null;
}

/** `2024/03-March/12.md` and `2024/12 March.md`: what the name lacks, the nearest folders have. */
function fromFolders([name = "", parent = "", above = ""]: string[]): string | null {
  const folder = monthOfFolder(parent);
  const year = yearNamed(parent) ?? folder?.year ?? (folder ? yearNamed(above) : undefined);
  if (!year) return null;
  const [, month, day] = /^(\d\d)[-_](\d\d)$/.exec(name) ?? [];
  const partial = month ? { month: Number(month), day } : partialDate(name);
  if (partial?.day && partial.month === (folder?.month ?? partial.month))
    return validDay(year, partial.month, partial.day);
  return folder && validDay(year, folder.month, /^\d\d?(?!\d)/.exec(name)?.[0] ?? "0");
}

/** From the file's name, such as `2024-03-15`, `7 mars 2024`, `2024-03` or `2024-W11`, or with its folders: `2024/03/15.md`. */
export function dateFromPath(written: string): string | null {
  const path = withAsciiDigits(written);
  const name = path.slice(path.lastIndexOf("/") + 1);
  const own = findDate(name) ?? findDate(/(?<!\d)\d{4}([-_./ ])\d\d?\1\d\d?(?!\d)/.exec(path)?.[0] ?? "");
  if (own || !/\d{4}|[\u1100-\ud7af]/.test(path)) return own;
  const parts = path
    .replace(/\.\w{1,8}$/, "")
    .split("/")
    .reverse();
  const month = partialDate(parts[0]!);
  const folderDay = parts.slice(1).map(findDate).find(Boolean);
  return (
    periodStart(name) ??
    fromFolders(parts) ??
    (month?.year ? validDay(month.year, month.month, "1") : null) ??
    folderDay ??
    null
  );
}
