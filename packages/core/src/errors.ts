/** Where in the user's input something stands. `file` may also name an option, such as `--set dt=2`. */
export interface Place {
  readonly file: string;
  readonly line?: number;
}

export function describePlace({ file, line }: Place): string {
  return line === undefined ? file : `${file}:${line}`;
}

/** The user's text, short and printable, for a message. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
}

/** A failure that the user can mend. Commands print it without a stack trace. */
export class SimpipeError extends Error {
  override readonly name: string = "SimpipeError";
  constructor(problem: string, remedy: string) {
    super(`${problem}\n  ${remedy}`);
  }
}

/** A file says something wrong, or asks for something that we lack. Exit status 1. */
export class InputError extends SimpipeError {
  override readonly name = "InputError";
  readonly place: Place;
  constructor(place: Place, problem: string, remedy: string) {
    super(`${describePlace(place)}: ${problem}`, remedy);
    this.place = place;
  }
}

/** A run or an analysis could not go on: it blew up, or the disk is full. Exit status 1. */
export class RunError extends SimpipeError {
  override readonly name = "RunError";
}

/** The flags or arguments make no sense. Exit status 2. */
export class UsageError extends SimpipeError {
  override readonly name = "UsageError";
}
