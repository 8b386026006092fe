// Every format, in the order in which they are tried on a file.
import { amberTextFormats } from "./amber/format.ts";
import { cometFormat } from "./comet/format.ts";
import { pottsFormats } from "./compucell3d/formats.ts";
import { dcdFormat } from "./dcd/format.ts";
import { dumpFormat } from "./dump/format.ts";
import type { Format } from "./format.ts";
import { sitesOf } from "./frame-sites.ts";
import { gmshFormat } from "./gmsh/format.ts";
import { groFormat } from "./gro/format.ts";
import { gsdFormat } from "./gsd/format.ts";
import { lammpsFormat } from "./lammps/format.ts";
import { lammpsDataFormat } from "./lammps-data/format.ts";
import { mmcifFormat } from "./mmcif/format.ts";
import { netcdfFormat } from "./netcdf/format.ts";
import { objectTableFormats } from "./object-table/formats.ts";
import { openmdFormats } from "./openmd/formats.ts";
import { pdbFormat } from "./pdb/format.ts";
import { psfFormat } from "./psf/format.ts";
import { sceneFormats } from "./scenes/formats.ts";
import { tprFormat } from "./tpr/format.ts";
import { trrFormat } from "./trr/format.ts";
import { vaspFormat } from "./vasp/format.ts";
import { withUnitConversion } from "./written-units.ts";
import { xtcFormat } from "./xtc/format.ts";
import { xyzFormat } from "./xyz/format.ts";

/** A format that is written from sites can be written from frames. */
function withFrameWriter(format: Format): Format {
  const { writeSites } = format;
  if (!writeSites) return format;
  return {
    ...format,
    async write(sink, header) {
      const writer = await writeSites(sink, { ...header, wrapped: header.wrapped ?? false });
      return { write: (frame) => writer.write(sitesOf(header, frame)), close: writer.close };
    },
  };
}

export const FORMATS: readonly Format[] = [
  dumpFormat,
  ...openmdFormats,
  // Their titles are free, and may look like the first line of XYZ.
  ...amberTextFormats,
  vaspFormat,
  xyzFormat,
  groFormat,
  lammpsDataFormat,
  pdbFormat,
  dcdFormat,
  xtcFormat,
  trrFormat,
  netcdfFormat,
  gsdFormat,
  mmcifFormat,
  lammpsFormat,
  ...sceneFormats,
  ...pottsFormats,
  ...objectTableFormats,
  psfFormat,
  tprFormat,
  cometFormat,
  gmshFormat,
].map((format) => withUnitConversion(withFrameWriter(format)));

export type FormatWith<Ability extends keyof Format> = Format & Required<Pick<Format, Ability>>;

/** The first of each list is the default. */
export const WRITABLE_FORMATS = FORMATS.filter((format): format is FormatWith<"write"> => "write" in format);
export const SITE_FORMATS = FORMATS.filter((format): format is FormatWith<"writeSites"> => "writeSites" in format);
