import { listNames, UsageError } from "@simpipe/core";
import { extensionOf, isStream } from "./bytes/paths.ts";

/** The format that a file of this name is written in. A stream has no extension, and gets the first. */
export function formatByName<Format extends { readonly extensions: readonly string[] }>(
  formats: readonly Format[],
  path = "-",
): Format {
  if (isStream(path)) return formats[0];
  const format = formats.find(({ extensions }) => extensions.includes(extensionOf(path)));
  if (format) return format;
  const known = listNames(formats.flatMap(({ extensions }) => extensions));
  throw new UsageError(`the name ${path} does not say which format to write`, `End it with one of ${known}.`);
}
