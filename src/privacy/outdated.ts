import { extensionOf, formatName } from "../formats/formats.ts";
import { isReadByThisVersion } from "../origins/pipeline-version.ts";
import type { StoredDocument } from "../store/documents.ts";

/** Mail has labels, and these others may be exports of passwords. Neither shows in the stored text. */
const TOLD_BY_PARSER = /^(?:eml|emlx|mbox|msg|csv|txt|xml)$/;

/** Whether an earlier version read this file, so that only reading it again can tell that it is not private. */
export function mayLackMarks(document: StoredDocument): boolean {
  if (document.origin !== "file" || isReadByThisVersion(document)) return false;
  return TOLD_BY_PARSER.test(formatName(extensionOf(document.path)) ?? "txt");
}
