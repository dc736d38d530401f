/** Tests of a field, as `--where` takes them: `status=open`, `status!=done`, `rating>=4`, `due<today`, `author`, `!author`. */
import { usageError } from "../errors.ts";
import { readDays } from "../language/deadlines.ts";
import { fold } from "../language/fold.ts";
import { fieldKey } from "../store/keys.ts";
import {
  type Condition,
  exactly,
  LAST,
  type LabelRange,
  numberIn,
  sortableNumber,
  startingWith,
} from "../store/labels.ts";

const MOST_CONDITIONS = 100;

/** The labels of a field that lie on one side of the values from `first` to `last`. */
function beyond(kind: LabelRange["kind"], field: string, operator: string, first: string, last = first): LabelRange {
  const all = startingWith(kind, `${field}=`);
  const [before, after] = [`${field}=${first}`, exactly(kind, `${field}=${last}`).to];
  if (operator.startsWith(">")) return { ...all, from: operator === ">" ? after : before };
  return { ...all, to: operator === "<" ? before : after };
}

/** A number is compared with numbers, a date with dates, and anything else as text. `2024` is a number and a date. */
function compared(field: string, operator: string, value: string): LabelRange[] {
  const number = numberIn(value);
  const days = number === null || /^\d{4}$/.test(value) ? readDays(value) : null;
  const ranges = [
    ...(number === null ? [] : [beyond("number", field, operator, sortableNumber(number))]),
    ...(days ? [beyond("day", field, operator, days.since, days.until)] : []),
  ];
  if (ranges.length > 0) return ranges;
  if (/^\d{4}-\d/.test(value)) throw usageError(`"${value}" is not a date. Write it as 2024-03 or 2024-03-15.`);
  return [beyond("field", field, operator, fold(value).replaceAll(LAST, ""))];
}

function conditionOf(written: string): Condition {
  const [, not, name = "", operator, rest = ""] = /^\s*(!?)(.*?)(?:(!=|[<>]=?|==?)(.*))?$/s.exec(written)!;
  const [field, value] = [fold(name.trim()), rest.trim()];
  if (field === "" || (operator && not) || (/[<>]/.test(operator ?? "") && value === "")) {
    throw usageError(`"${written}" is no test of a field. Write it as status=open, rating>4, author or !author.`);
  }
  if (!operator) return { anyOf: [startingWith("field", `${field}=`)], not: not === "!" };
  if (/[<>]/.test(operator)) return { anyOf: compared(field, operator, value) };
  return { anyOf: [exactly("field", fieldKey(field, value))], not: operator === "!=" };
}

export function conditionsOf(written: string[]): Condition[] {
  if (written.length > MOST_CONDITIONS) throw usageError(`At most ${MOST_CONDITIONS} fields can be tested at once.`);
  return written.map(conditionOf);
}
