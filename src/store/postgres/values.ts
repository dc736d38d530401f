/** Values on their way to Postgres and back. */

export type Value = string | number | boolean | null | Uint8Array | readonly (string | number)[];

/** Postgres cannot contain NUL in text, so NUL and U+0001 each become two characters, which sort as they did. */
function escaped(text: string): string {
  return text.toWellFormed().replaceAll("\x01", "\x01\x03").replaceAll("\0", "\x01\x02");
}

function unescaped(text: string): string {
  return text.includes("\x01") ? text.replaceAll("\x01\x02", "\0").replaceAll("\x01\x03", "\x01") : text;
}

export function encode(value: Value): unknown {
  if (typeof value === "string") return escaped(value);
  if (!Array.isArray(value)) return value;
  const items = value.map((item) => (typeof item === "string" ? `"${escaped(item).replace(/["\\]/g, "\\$&")}"` : item));
  return `{${items.join(",")}}`;
}

export function decodeRow(row: Record<string, unknown>): void {
  for (const column in row) {
    const value = row[column];
    if (typeof value === "string") row[column] = unescaped(value);
    else if (typeof value === "bigint") row[column] = Number(value);
  }
}

/** Many rows as one parameter, for `json_to_recordset($1::text::json)` and the like. */
export function records(rows: object[]): string {
  return JSON.stringify(rows, (_, value) => (typeof value === "string" ? escaped(value) : value));
}

/** Gathers the parameters of a statement that is put together from parts. */
export class Parameters {
  readonly values: Value[] = [];

  add(value: Value, type: string): string {
    return `$${this.values.push(value)}::${type}`;
  }
}

/** Stands for a document in unique indexes, which cannot contain a path of any length. */
export function placeKey(collection: string, path: string, item = ""): string {
  return Bun.SHA256.hash(`${collection}\0${path}${item && `\0${item}`}`, "base64url").slice(0, 22);
}
