/** Recognises a text format by how its files start. */
export function startsWith(pattern: RegExp): (head: Buffer) => boolean {
  return (head) => pattern.test(head.toString("latin1"));
}
