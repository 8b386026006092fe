export type WarningHandler = (message: string) => void;

let handler: WarningHandler = (message) => console.warn(message);

/** The one way for library code to tell the user about something that does not stop the work. */
export function warn(message: string): void {
  handler(message);
}

/** Sends warnings to `next`, and returns the handler that it replaces. */
export function setWarningHandler(next: WarningHandler): WarningHandler {
  const previous = handler;
  handler = next;
  return previous;
}
