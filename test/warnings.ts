import { setWarningHandler } from "@simpipe/core";
import { onTestFinished } from "vitest";

/** The warnings of the running test. */
export function warnings() {
  const messages: string[] = [];
  const previous = setWarningHandler((message) => messages.push(message));
  onTestFinished(() => void setWarningHandler(previous));
  return messages;
}
