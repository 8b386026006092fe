import type { Format } from "../format.ts";
import { onDemand } from "../on-demand.ts";
import { startsWith } from "../text/recognise.ts";

/** Any of them may come first. */
const RECORDS =
  `HEADER OBSLTE TITLE SPLIT CAVEAT COMPND SOURCE KEYWDS EXPDTA NUMMDL MDLTYP AUTHOR REVDAT SPRSDE JRNL REMARK
DBREF SEQADV SEQRES MODRES HET HETNAM HETSYN FORMUL HELIX SHEET SSBOND LINK CISPEP SITE CRYST1 ORIGX SCALE MTRIX MODEL
ATOM HETATM USER`.split(/\s+/);

export const pdbFormat: Format = {
  name: "pdb",
  summary: "PDB",
  extensions: [".pdb"],
  carries: ["many frames", "box", "time", "type names", "molecules", "residues", "bonds"],
  statesUnits: ["time"],
  // GROMOS's files start with a TITLE too, which has nothing after it and is closed by END.
  recognises: startsWith(
    new RegExp(
      `^(?!TITLE *\\r?\\n(?:.*\\r?\\n)*?END\\s+(?:TIMESTEP|POSITION))\\s*(?:${RECORDS.join("|")})[\\s\\d]`,
      "i",
    ),
  ),
  read: onDemand(async () => (await import("./read.ts")).readPdb),
  writeSites: onDemand(async () => (await import("./write.ts")).writePdb),
};
