// An animated WebP is a RIFF file with an ANMF chunk around the image data of each frame's still WebP.
// sharp would need all frames in memory to make one.
import { type ByteSink, openSpool } from "@simpipe/io";
import type { Film } from "./film.ts";

const RIFF_HEAD_BYTES = 12;
const IMAGE_CHUNKS = ["ALPH", "VP8 ", "VP8L"];
const ANIMATED_WITH_ALPHA = 0x12;
const REPLACE_PIXELS = 0x02;

function littleEndian(value: number, bytes: number): Buffer {
  const buffer = Buffer.alloc(bytes);
  buffer.writeUIntLE(value, 0, bytes);
  return buffer;
}

/** The parts add up to an even length in every chunk made here, so none is padded. */
function chunk(name: string, ...parts: Buffer[]): Buffer {
  const body = Buffer.concat(parts);
  return Buffer.concat([Buffer.from(name), littleEndian(body.length, 4), body]);
}

function* imageChunks(still: Buffer): Generator<Buffer> {
  for (let at = RIFF_HEAD_BYTES; at < still.length; ) {
    const length = still.readUInt32LE(at + 4);
    const end = at + 8 + length + (length % 2);
    if (IMAGE_CHUNKS.includes(still.toString("latin1", at, at + 4))) yield still.subarray(at, end);
    at = end;
  }
}

export async function writeAnimatedWebp(sink: ByteSink, { stills, width, height, fps }: Film): Promise<void> {
  const size = Buffer.concat([littleEndian(width - 1, 3), littleEndian(height - 1, 3)]);
  const timing = Buffer.concat([littleEndian(Math.round(1000 / fps), 3), Buffer.of(REPLACE_PIXELS)]);
  // A background colour of zeros, and a loop count of 0: for ever.
  const head = [chunk("VP8X", littleEndian(ANIMATED_WITH_ALPHA, 4), size), chunk("ANIM", Buffer.alloc(6))];
  const start = Buffer.concat([Buffer.from("WEBP"), ...head]);
  // The file starts with its own length, so the frames wait until that is known.
  const spool = openSpool();
  try {
    let length = start.length;
    for await (const still of stills) {
      const frame = chunk("ANMF", Buffer.alloc(6), size, timing, ...imageChunks(still));
      spool.append(frame);
      length += frame.length;
    }
    await sink.write(Buffer.concat([Buffer.from("RIFF"), littleEndian(length, 4), start]));
    for (const frame of spool.records()) await sink.write(frame);
  } finally {
    spool.close();
  }
}
