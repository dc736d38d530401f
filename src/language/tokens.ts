/**
 * About how many tokens a model makes of a text: four ASCII characters, two of another alphabet, or one of a script
 * without spaces. It needs no model, so that passage bounds and budgets do not depend on one.
 */
export function estimateTokens(text: string): number {
  if (Buffer.byteLength(text) === text.length) return Math.ceil(text.length / 4);
  let quarters = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    quarters += code < 0x80 ? 1 : code < 0x2e80 ? 2 : 4;
  }
  return Math.ceil(quarters / 4);
}
