import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { gunzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { fuzz } from "../../../../test/fuzz.ts";
import { parsePrmtop } from "./amber/prmtop.ts";
import { read, sourceOfBytes } from "./testing/memory.ts";
import * as samples from "./testing/samples.ts";
import { readTprTopology } from "./tpr/read.ts";

const pathOf = (fixture: string) => fileURLToPath(new URL(fixture, import.meta.url));
const PRMTOP = "amber/fixtures/salt-water.prmtop";

function stored(fixture: string) {
  const bytes = readFileSync(pathOf(fixture));
  return (fixture.endsWith(".gz") ? gunzipSync(bytes) : bytes).toString("latin1");
}

test.each(
  Object.entries({
    GRO: samples.GRO + samples.GRO,
    XTC: stored("binary/fixtures/waters.xtc"),
    TRR: stored("binary/fixtures/waters.trr"),
    NetCDF: stored("binary/fixtures/waters.nc"),
    restart: samples.RESTART_POSITIONS + samples.RESTART_VELOCITIES + samples.RESTART_BOX,
    mdcrd: samples.MDCRD,
    "LAMMPS data": samples.LAMMPS_DATA,
    POSCAR: samples.POSCAR,
    XDATCAR: samples.XDATCAR,
    GSD: stored("gsd/fixtures/pair.gsd.gz"),
    mmCIF: samples.CIF,
  }),
)("damaged %s is read or refused", (format, sample) =>
  fuzz(sample, async (text) => {
    const options = format === "mdcrd" ? { topology: pathOf(PRMTOP) } : {};
    const { positions } = await read(Buffer.from(text, "latin1"), options);
    expect(positions.flat().every(Number.isFinite)).toBe(true);
  }),
);

test("a damaged prmtop file is read or refused", () => fuzz(stored(PRMTOP), (text) => parsePrmtop(text, "in")));

test("a damaged TPR file is read or refused", () =>
  fuzz(stored("tpr/fixtures/salt-water.tpr.gz"), async (text) =>
    readTprTopology(await sourceOfBytes(Buffer.from(text, "latin1"))),
  ));
