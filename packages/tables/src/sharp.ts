import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { escapeXml } from "@simpipe/core";
import { explainFileError } from "@simpipe/io";
import type sharp from "sharp";
import { FONT_FAMILY } from "./text.ts";

type Sharp = typeof sharp;

let loading: Promise<Sharp> | undefined;

/**
 * fontconfig reads its settings once, at the first text. It is shown settings without any fonts, and then given ours:
 * so pictures are the same everywhere, no folder is scanned, and a machine without fonts draws no complaint.
 */
async function registerFont(library: Sharp): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), "simpipe-fonts-"));
  const previous = process.env.FONTCONFIG_FILE;
  try {
    const settings = `<cachedir>${escapeXml(folder)}</cachedir><config><rescan><int>0</int></rescan></config>`;
    process.env.FONTCONFIG_FILE = join(folder, "fonts.conf");
    writeFileSync(process.env.FONTCONFIG_FILE, `<fontconfig>${settings}</fontconfig>`);
    const fontfile = createRequire(import.meta.url).resolve("dejavu-fonts-ttf/ttf/DejaVuSans.ttf");
    const text = { text: "x", font: FONT_FAMILY, fontfile };
    await library({ text }).raw().toBuffer();
  } finally {
    if (previous === undefined) delete process.env.FONTCONFIG_FILE;
    else process.env.FONTCONFIG_FILE = previous;
    rmSync(folder, { recursive: true, force: true });
  }
}

async function load(): Promise<Sharp> {
  const library = (await import("sharp")).default;
  // No picture is used twice, so libvips's cache would only hold memory.
  library.cache(false);
  await registerFont(library).catch((error) => {
    throw explainFileError(error, tmpdir(), "write");
  });
  return library;
}

/** sharp, able to draw text in `FONT_FAMILY`. */
export function loadSharp(): Promise<Sharp> {
  loading ??= load();
  return loading;
}
