import { expect, test } from "vitest";
import { scratch } from "../../../../test/shell.ts";
import { checkReplaceable } from "./replacing.ts";

test("a conversion replaces its own PSF file, and another program's only by force", async () => {
  const psf = (title) => `PSF\n\n       1 !NTITLE\n REMARKS ${title}\n`;
  const { path } = scratch({ "ours.psf": psf("Written by simpipe"), "theirs.psf": psf("psfgen") });
  const purpose = { kind: "export", format: "psf" };
  await expect(checkReplaceable(path("ours.psf"), purpose)).resolves.toBeUndefined();
  await expect(checkReplaceable(path("theirs.psf"), purpose)).rejects.toThrow("--force");
  await expect(checkReplaceable(path("theirs.psf"), { ...purpose, force: true })).resolves.toBeUndefined();
});
