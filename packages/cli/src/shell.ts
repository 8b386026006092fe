/** Quotes text, where it needs that, as one word of a command that the user may paste. */
export function shellWord(text: string): string {
  return /^[\p{L}\p{N}_./+-]+$/u.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}
