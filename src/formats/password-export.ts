/**
 * Tells what a browser or a password manager exports, by its shape: record upon record of a site and its password. Such a
 * file is private as a whole, since its notes and custom fields are secrets that no label gives away.
 */

import type { Extracted } from "./extracted.ts";
import { formatName, isSourceCode } from "./formats.ts";

/** Each matches the end of a field's name, as in `login_password` or "Web Site". Some apps translate their headers. */
const PASSWORD =
  /(?:pass ?word|passwd|\bpwd|passwort|kennwort|mot de passe|contraseña|senha|wachtwoord|hasło|пароль|密码|密碼|パスワード|비밀번호)(?: value)?$/;
const SITE = /(?:ur[li]s?|site(?: name| web)?|web ?(?:seite|address)|sitio web|hostname|domain|сайт|网址|网站)$/;
const LOGIN = /(?:user(?: ?name)?|login(?: name)?|e-?mail|benutzername|utilisateur|usuario|логин|用户名)$/;
/** Managers export payment cards and the seeds of one-time codes in files of their own. */
const CARD = /^(?:cc|card|credit card) ?number$/;
const CARD_CODE = /^(?:cv[vc]2?|(?:security )?code)$/;
const SEED = /^(?:t?otp ?(?:secret|auth)|secret)$/;

const ADDRESS = /^(?:[a-z]+:\/\/|www\.)\S+$/i;
const KEYCHAIN_DUMP = /^keychain: ".*\n(?:.*\n)?class: /;
/** A key with a string for its value, or the name of a field that is given as `{"type": "password", "value": …}`. */
const JSON_LABEL = /"(?:type|designation|label|name)"\s*:\s*"([^"\\]{1,30})"|"([^"\\]{1,30})"\s*:\s*"(?!")/gi;
/** As `xml.ts` spells an element with its text, and one that names a field: `Key: Password`, `field (id: password)`. */
const XML_LABEL = /\b(?:key|id|name|type): ([\w-]{1,30})|\b([\w-]{1,30}): /gi;
const LINE_LABEL = /^[\s"-]{0,20}(\p{L}[\p{L} _-]{0,29}?)"? ?[:=：]/u;
/** The opening of a file tells as much as all of it. */
const SAMPLE = 256 * 1024;
/** How much of a document must be records. A note that only contains some is sent, with its passwords redacted. */
const NEARLY_ALL = 0.8;

/** Counts the commonest name of a kind: records repeat theirs, while `DB_PASSWORD` and `SMTP_PASSWORD` are two settings. */
function counter(labels: string[]): (kind: RegExp) => number {
  const short = labels.filter((label) => label.length <= 30);
  const names = [...Map.groupBy(short, (label) => label.toLowerCase().replaceAll("_", " ").trim())];
  return (kind) => Math.max(0, ...names.flatMap(([name, { length }]) => (kind.test(name) ? length : [])));
}

/** Whether these names of fields make up at least so many records of an export. */
function areRecords(labels: string[], least: number): boolean {
  const count = counter(labels);
  const pairs = [
    [PASSWORD, SITE],
    [CARD, CARD_CODE],
    [SEED, /^issuer$/],
  ];
  return pairs.some((pair) => pair.every((kind) => count(kind) >= least));
}

function looksLikePassword(cell: string): boolean {
  const kinds = [/[a-z]/, /[A-Z]/, /\d/, /[^\p{L}\d_.,:/-]/u].filter((kind) => kind.test(cell)).length;
  return kinds >= 3 && /^\S{6,100}$/.test(cell) && !ADDRESS.test(cell) && !/^[\w.+-]+@[\w-]+\.[\w.]+$/.test(cell);
}

/** For the first rows of a CSV file. Keeper and older Dashlane write no header, so there the values have to tell. */
export function isPasswordTable(rows: string[][]): boolean {
  const filled = rows.filter((cells) => cells.some(Boolean));
  if (areRecords(filled.find((cells) => cells.filter(Boolean).length > 1) ?? [], 1)) return true;
  const logins = filled.filter((cells) => cells.some((cell) => ADDRESS.test(cell)));
  if (logins.length === 0 || logins.length < filled.length / 3) return false;
  // A first row without an address is taken for a header, and the columns that it names are what it says.
  const named = filled[0] === logins[0] || filled[0]!.includes("") ? 0 : filled[0]!.length;
  return logins[0]!.some((_, column) => {
    // A value that is part of its row's address is the id of a page.
    const isPassword = (cells: string[]): boolean =>
      looksLikePassword(cells[column] ?? "") &&
      !cells.some((cell) => ADDRESS.test(cell) && cell.includes(cells[column]!));
    return column >= named && logins.filter(isPassword).length >= logins.length / 2;
  });
}

function labelsIn(text: string, pattern: RegExp): string[] {
  return Array.from(text.matchAll(pattern), (match) => match[1] ?? match[2]!);
}

/** A list in plain text or YAML, with a field on each line. */
function isListOfLogins(text: string): boolean {
  const lines = text.split("\n").filter((line) => /[\p{L}\d]/u.test(line));
  if (KEYCHAIN_DUMP.test(text) || (lines.length > 0 && lines.every((line) => line.startsWith("otpauth")))) return true;
  const labels = lines.flatMap((line) => LINE_LABEL.exec(line)?.[1] ?? []);
  // Titles and notes of several lines have no label.
  if (labels.length > lines.length / 2 && areRecords(labels, 2) && counter(labels)(LOGIN) >= 2) return true;
  const header = lines[0]?.split(/[\t,;]/).map((cell) => cell.replaceAll('"', "")) ?? [];
  return header.length > 2 && areRecords(header, 1);
}

function isPasswordExport({ text, blocks }: Extracted, extension: string): boolean {
  const format = formatName(extension) ?? "txt";
  if (format === "md" || isSourceCode(extension)) return false;
  const sample = text.slice(0, SAMPLE);
  if (format === "xml" || (format === "txt" && /^\s*(?:\[\s*)?\{/.test(sample))) {
    const labels = labelsIn(sample, format === "xml" ? XML_LABEL : JSON_LABEL);
    const count = counter(labels);
    return areRecords(labels, 1) || (count(PASSWORD) >= 2 && count(LOGIN) >= 2);
  }
  if (format === "txt") return isListOfLogins(sample);
  const tables = Map.groupBy(blocks, ({ columns }) => columns);
  const rows = [...tables].flatMap(([columns, own]) => (columns && areRecords(columns, 1) ? own : []));
  return rows.reduce((size, { start, end }) => size + end - start, 0) > NEARLY_ALL * text.length;
}

export function markPasswordExport(extracted: Extracted, extension: string): Extracted {
  return isPasswordExport(extracted, extension) ? { ...extracted, private: true } : extracted;
}
