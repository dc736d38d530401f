/** Hiding secrets in texts that repeat one awkward piece. Ten times the text should take about ten times as long. */
import { conceal } from "../../src/document/secrets/redact.ts";
import { printRow, timed } from "./timing.ts";

const PIECES = ["password:\n", "# Passwords\n", "PIN 1234 ", "Aa-", "1-", "://a:b@", "-----BEGIN PRIVATE KEY-----\n"];
const LENGTHS = [30_000, 300_000];

printRow("Piece", ...LENGTHS.map((length) => `${length} characters`));
printRow("---", ...LENGTHS.map(() => "---"));
for (const piece of PIECES) {
  const cells: string[] = [];
  for (const length of LENGTHS) {
    const { ms } = await timed(() => conceal(piece.repeat(length / piece.length)));
    cells.push(`${ms.toFixed(0)} ms`);
  }
  printRow(JSON.stringify(piece), ...cells);
}
