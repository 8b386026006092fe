import { ScratchFile } from "../bytes/scratch-file.ts";

/** Records that wait on disk. */
export interface Spool {
  append(record: Uint8Array): void;
  /** From the first; as often as needed. */
  records(): Generator<Buffer>;
  close(): void;
}

export function openSpool(): Spool {
  const file = new ScratchFile();
  const extents: { start: number; length: number }[] = [];
  return {
    append: (record) => void extents.push({ start: file.append(record), length: record.length }),
    *records() {
      for (const { start, length } of extents) {
        const record = Buffer.allocUnsafeSlow(length);
        file.read(record, start);
        yield record;
      }
    },
    close: () => file.close(),
  };
}
