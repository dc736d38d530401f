import { sandbox } from "./sandbox.ts";

export const NOTES = {
  "apollo.md":
    "# Apollo\n\nThe Apollo project moves billing to Postgres.\n\n## Budget\n\nApollo has a budget of 40,000 euros.\n",
  "hermes.md":
    "# Hermes\n\nThe Hermes project rewrites the mailer.\n\n## Budget\n\nHermes has a budget of 9,000 euros.\n",
  "bread.md": "# Bread\n\nSourdough needs less salt.\n",
};

/** A new user with a few notes, indexed by keywords, so that no model is needed. */
export async function indexed(files: Record<string, string> = NOTES, env: Record<string, string> = {}) {
  const box = sandbox(files, { BRAIN_OFFLINE: "1", ...env });
  const added = await box.run(["add", "notes", "--no-embed"]);
  if (added.code !== 0) throw new Error(added.stderr);
  return box;
}
