import { describe, expect, test } from "vitest";
import { read, sourceOfBytes } from "../formats/testing/memory.ts";

// One atom of XYZ, as each program compresses it.
const SAMPLES = {
  bzip2: "QlpoOTFBWSZTWdfpKpgAAANcgAAQQAA4ACAAEAAgADEMAMmCKLOunt4u5IpwoSGv0lUw",
  xz: "/Td6WFoAAATm1rRGAgAhARYAAAB0L+WjAQALMQoKQXIgMSAyIDMKAOCX2bBo7f2OAAEkDKYY2NgftvN9AQAAAAAEWVo=",
  zstd: "KLUv/QRYYQAAMQoKQXIgMSAyIDMKv1DPXw==",
};

describe.each(Object.entries(SAMPLES))("%s", (program, base64) => {
  const bytes = Buffer.from(base64, "base64");

  test("is read, also while another file is open", async () => {
    const open = await sourceOfBytes(bytes, 7);
    expect((await read(bytes)).positions).toEqual([[1, 2, 3]]);
    expect(String(open.head)).toBe("1\n\nAr 1 2 3\n");
  });

  test("joined files are all read", async () => {
    const { frames, warnings } = await read(Buffer.concat([bytes, bytes]));
    expect([frames.length, warnings]).toEqual([2, []]);
  });

  test("a stump is named", () => expect(read(bytes.subarray(0, 12))).rejects.toThrow(`${program} data are cut off`));
});
