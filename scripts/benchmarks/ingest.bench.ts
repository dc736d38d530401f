/** How well `ingest` files the notes of a real vault, with no chat model. */
import { refile } from "../../test/curate/refile.ts";
import { hasShared } from "../../test/support/sandbox.ts";

if (hasShared) {
  console.log(
    "| Index | Folder | Notes | Right folder first | Called new | Copy called a repeat |\n|---|---|---|---|---|---|",
  );
  for (const embed of [false, true]) {
    const all = await refile(embed);
    for (const [name, trials] of [...Map.groupBy(all, ({ folder }) => folder), ["All", all] as const]) {
      const counts = [
        trials,
        trials.filter(({ folder, chosen }) => chosen === folder),
        trials.filter(({ action }) => action === "new"),
        trials.filter(({ copy }) => copy === "repeat"),
      ].map(({ length }) => length);
      console.log(`| ${embed ? "with vectors" : "keywords"} | ${name} | ${counts.join(" | ")} |`);
    }
  }
} else console.log("Skipped: it needs ../shared/vaults/kepano-obsidian.");
