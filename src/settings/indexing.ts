import { integer } from "./setting.ts";

export const indexingSettings = {
  "fresh.budget_ms": integer(1000, 0, 600_000, "How long a search may spend indexing new and changed notes."),
};
