import { expect, test } from "bun:test";
import { library } from "../support/library.ts";

const FILES = {
  "deploy.md": "# Deploy\n\nRun kubectl apply -f billing.yaml, and do not delete the volume.",
  "schema.md": "# Schema\n\nThe NOT NULL constraint failed during the deploy.",
  "costs.md": "# Costs\n\nThe schema of the volume is dear.",
};

test("what only looks like an operator is text, and a field takes a group", async () => {
  await using brain = await library(FILES);
  const cases: [string, string[]][] = [
    ["kubectl apply -f billing.yaml", ["deploy.md"]],
    ["NOT NULL constraint failed", ["schema.md"]],
    ["do NOT delete", ["deploy.md"]],
    ["volume NOT kubectl", ["costs.md"]],
    ["title:(schema OR zebra)", ["schema.md"]],
    ["volume -title:(deploy zebra)", ["costs.md"]],
  ];
  for (const [query, paths] of cases) expect([query, await brain.paths(query)]).toEqual([query, paths]);
});

test("a date filter takes a weekday, and refuses a range that runs backwards", async () => {
  await using brain = await library(FILES);
  expect(await brain.paths("kubectl", { since: "monday" })).toEqual(["deploy.md"]);
  await expect(brain.search("kubectl", { since: "2025", until: "2024" })).rejects.toThrow("is later than");
});
