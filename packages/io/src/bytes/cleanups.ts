const pending = new Set<() => void>();

/** Notes what must be undone before the command ends, even by a signal. Returns a function that does it now, once. */
export function cleanUpAtEnd(cleanup: () => void): () => void {
  const once = (): void => {
    if (pending.delete(once)) cleanup();
  };
  pending.add(once);
  return once;
}

export function runCleanups(): void {
  for (const cleanup of [...pending].reverse()) cleanup();
}
