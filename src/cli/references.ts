/** Reads what the words of `get` and `open` name: one note whose name has spaces, or else a note each. */
import { type BrainError, toBrainError } from "../errors.ts";

export type Read<T> = { found: T[]; isSeveral: boolean; failure?: BrainError };

export async function readReferences<T>(words: string[], read: (reference: string) => Promise<T>): Promise<Read<T>> {
  let asOne: BrainError;
  try {
    return { found: [await read(words.join(" "))], isSeveral: false };
  } catch (error) {
    asOne = toBrainError(error);
    if (words.length === 1 || asOne.code !== "not-found") throw error;
  }
  const [found, failures]: [T[], BrainError[]] = [[], []];
  for (const word of words) {
    await read(word).then(
      (each) => found.push(each),
      (error) => failures.push(toBrainError(error)),
    );
  }
  // Plain words of which some name no note were most likely meant as one name.
  if (failures.length > 0 && words.every((word) => /^[\p{L}\p{N}'-]+$/u.test(word)) && found.length === 0) throw asOne;
  const [failure] = failures;
  if (failure) failure.message = failures.map(({ message }) => message).join(" ");
  if (found.length === 0) throw failure;
  return { found, isSeveral: true, failure };
}
