import { readFileSync } from "node:fs";
import { BrainError, errorMessage } from "../errors.ts";
import { decodeText } from "../formats/decode.ts";

export function badSet(where: string, problem: string): BrainError {
  return new BrainError("bad-eval-set", { message: `${where}: ${problem}`, fix: "brain eval --help" });
}

export async function readText(path: string): Promise<string> {
  try {
    return await decodeText(readFileSync(path));
  } catch (error) {
    throw badSet(path, `it cannot be read (${errorMessage(error)}).`);
  }
}

/** The objects of a JSON Lines text, each with the place to name if it turns out wrong. */
export function jsonLines(path: string, text: string): { where: string; row: Record<string, unknown> }[] {
  return text.split("\n").flatMap((line, at) => {
    const where = `${path}:${at + 1}`;
    try {
      return line.trim() === "" ? [] : { where, row: Object(JSON.parse(line)) };
    } catch (error) {
      throw badSet(where, `the line is not JSON (${errorMessage(error)}).`);
    }
  });
}
