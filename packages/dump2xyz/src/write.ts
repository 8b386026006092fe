import { InputError, type Trajectory, warn } from "@simpipe/core";
import { formatByName, SITE_FORMATS, withUnitConversion, writeOpenmdXyz, writeOutput } from "@simpipe/io";
import { visitSites } from "./composite.ts";
import type { ConversionOptions } from "./visitor.ts";

export interface SiteFileOptions extends ConversionOptions {
  /** Its extension picks the format. Absent: extended XYZ on stdout. */
  readonly output?: string;
  onProgress?(frames: number): void;
}

const OPENMD_XYZ = withUnitConversion({ name: "xyz", carries: ["time"] as const, writeSites: writeOpenmdXyz });

/** Writes a trajectory for a molecular viewer. */
export async function writeSiteFile(trajectory: Trajectory, options: SiteFileOptions = {}): Promise<void> {
  const { header, name } = trajectory;
  const { output, openmdLayout, periodicBox, originsele } = options;
  const format = openmdLayout ? OPENMD_XYZ : formatByName(SITE_FORMATS, output);
  const wrapped = Boolean(periodicBox || originsele !== undefined || header.wrapped);
  const counts = new Set<number>();
  await writeOutput(output, { kind: "export", format: format.name }, async (sink) => {
    const writer = await format.writeSites(sink, { ...header, wrapped });
    let frames = 0;
    await visitSites(trajectory, options, async (sites) => {
      await writer.write(sites);
      counts.add(sites.kind.length);
      frames++;
      options.onProgress?.(frames);
    });
    if (frames === 0) throw new InputError({ file: name }, "there is no frame", "Check the file, and --from and --to.");
    await writer.close();
  });
  if (counts.size > 1) warn("the number of atoms changes from frame to frame, which VMD cannot show. --pad helps.");
  else if (counts.has(0)) warn("no frame has any atom to write.");
}
