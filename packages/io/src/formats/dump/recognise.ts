export function startsLikeDump(head: Buffer): boolean {
  return /^\s*\{\s*"/.test(head.toString("latin1"));
}
