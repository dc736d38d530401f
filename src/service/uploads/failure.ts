/** Why an upload failed, with fields from which a client can word it for its own users. */

import { extname } from "node:path";
import type { ErrorJson } from "../../errors.ts";
import { UNREAD_FORMATS } from "../../formats/formats.ts";
import type { LimitKey } from "../../formats/unreadable.ts";
import type { Config } from "../../settings/config.ts";
import { publicError } from "../public-errors.ts";

export type UploadFailure = ErrorJson & { limit?: { setting: string; value: number } };

export function uploadFailure({ settings }: Config, cause: unknown, path = ""): UploadFailure {
  const error = publicError(cause);
  // Only a code and a reason come back from a parser's thread or a worker. The reason does not contain the file's name.
  const setting = /limits\.\w+/.exec(Object(cause).reason ?? "")?.[0];
  if (error.code === "past-limit" && setting && setting in settings)
    return { ...error, limit: { setting, value: settings[setting as LimitKey] } };
  const advice = error.code === "binary" && UNREAD_FORMATS.get(extname(path).slice(1).toLowerCase());
  // An upload is never read by OCR.
  return advice && !advice.includes("--ocr") ? { ...error, fix: advice } : error;
}
