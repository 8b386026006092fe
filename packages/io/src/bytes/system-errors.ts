import { InputError, RunError } from "@simpipe/core";

const CAUSES: Readonly<Record<string, readonly [problem: string, remedy: string]>> = {
  ENOENT: ["no such file or folder", "Check the path."],
  ENOTDIR: ["a part of the path is not a folder", "Check the path."],
  ENAMETOOLONG: ["the name is too long", "Check the path."],
  ELOOP: ["the path holds a loop of symbolic links", "Check the path."],
  EISDIR: ["it is a folder", "Name a file."],
  EACCES: ["permission denied", "Check the permissions of the file and its folder."],
  EPERM: ["permission denied", "Check the permissions of the file and its folder."],
  EROFS: ["the file system is read-only", "Write somewhere else."],
  ENOSPC: ["the disk is full", "Free some space, or write somewhere else."],
  EDQUOT: ["the disk quota is used up", "Free some space, or write somewhere else."],
  EFBIG: ["the file has reached the size limit", "Raise the limit (ulimit -f), or write less."],
  EMFILE: ["too many files are open", "Raise the limit (ulimit -n)."],
  Z_DATA_ERROR: ["its gzip data is damaged", "Copy the file again."],
};

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** Turns a failure of the operating system into a message for the user. Any other error comes back as it is. */
export function explainFileError(error: unknown, file: string, action: "read" | "write"): unknown {
  const cause = CAUSES[errorCode(error) ?? ""];
  if (!cause) return error;
  const [problem, remedy] = cause;
  if (action === "read") return new InputError({ file }, `cannot read it: ${problem}`, remedy);
  return new RunError(`${file}: cannot write it: ${problem}`, remedy);
}
