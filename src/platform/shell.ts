/** As a shell takes it. */
export function shellWord(word: string): string {
  return /^[\w./-]+$/.test(word)
    ? word
    : /^[\w.,* /-]+$/.test(word)
      ? `"${word}"`
      : `'${word.replaceAll("'", "'\\''")}'`;
}
