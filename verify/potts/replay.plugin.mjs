// Sets up one of CompuCell3D's recorded tests, whose folder RECORDED_TEST names. If that has an attempt log, it is replayed,
// and the largest differences become stats. This file is JavaScript because simpipe loads it as it would a user's plugin.
/** @import { PottsCell, PottsPlugin, PottsTissue } from "../../src/index.ts" */
import { existsSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { SETUPS } from "./setups.mjs";

/** A row: the target's x, y and z, the source's, T, whether it was accepted, P, and then ΔE of each term. */
const Column = { target: 0, source: 3, accepted: 7, temperature: 6, probability: 8, firstTerm: 9 };
/** @type {Record<string, string[]>} Our terms for those of the logs that have other names. */
const TERMS = { VolumeFlex: ["Volume"], SurfaceFlex: ["Surface"], ContactCompartment: ["Contact", "ContactInternal"] };

/** CompuCell3D's own test suite allows these. */
const ENERGY_TOLERANCE = 3e-4;
const PROBABILITY_TOLERANCE = 1e-4;
/** The spacing of single-precision numbers, relative to their size. */
const SINGLE = 2 ** -23;

/** Rows that are beyond the tolerances are `rounded` if single precision accounts for it, and else `disputed` or `wrong`. */
const worst = { attempts: 0, energyError: 0, probabilityError: 0, rounded: 0, disputed: 0, wrong: 0 };

/**
 * How far single precision may move a cell's part of ΔE, in the three terms where CompuCell3D uses it:
 * for the centres and lengths of springs, for saturated concentrations, and for the energy of a length.
 * @param {PottsCell} cell
 * @param {PottsTissue} tissue
 */
function roundingOf(cell, tissue) {
  const springs = cell.links().filter(({ kind }) => kind !== "curvature");
  const far = Math.max(...cell.centre);
  const tension = springs.reduce(
    (sum, link) => sum + 2 * link.lambda * Math.abs(link.length - link.targetLength) * (far + link.length),
    0,
  );
  const saturating = tissue.cellValues.filter((name) => name.endsWith(".SaturationCoef") && cell.get(name) > 0);
  const chemotaxis = saturating.reduce(
    (sum, name) => sum + Math.abs(cell.get(name.replace("SaturationCoef", "Lambda"))),
    0,
  );
  return SINGLE * (tension + chemotaxis + cell.lambdaLength * cell.targetLength ** 2);
}

/**
 * CompuCell3D's Curvature leaves the gainer's centre where it was, unless the loser is the medium or linked to it.
 * Its ΔE is then not the difference of any energy.
 * @param {(PottsCell | null)[]} cells
 */
function leavesGainerOut([gainer, loser]) {
  const chain = gainer?.links().filter(({ kind }) => kind === "curvature") ?? [];
  return loser !== null && chain.length > 0 && !chain.some(({ cells }) => cells.includes(loser));
}

/**
 * @param {PottsTissue} tissue
 * @param {number[]} row
 * @param {number} column Where the site's x stands in the row.
 */
function siteOf(tissue, row, column) {
  const [x, y, z] = row.slice(column);
  const site = tissue.siteAt(x, y, z);
  if (site === undefined) throw new Error(`The log's site (${x}, ${y}, ${z}) is outside the lattice.`);
  return site;
}

/** @param {PottsTissue} tissue */
function replay(tissue) {
  const folder = process.env.RECORDED_TEST;
  if (!folder) throw new Error("Set RECORDED_TEST to the folder of a test.");
  SETUPS[basename(folder).replace(/_test_run$/, "")]?.(tissue);
  const log = join(folder, "potts_data_output.csv");
  if (!existsSync(log)) return;
  const [heading, ...rows] = readFileSync(log, "utf8").trim().split(/\r?\n/);
  const terms = heading.split(",").slice(Column.firstTerm);
  worst.attempts = rows.length;
  for (const [line, row] of rows.map((text) => text.split(",").map(Number)).entries()) {
    const target = siteOf(tissue, row, Column.target);
    const source = siteOf(tissue, row, Column.source);
    const { changes, probability, vetoed } = tissue.weigh(source, target);
    const cells = [tissue.cellAt(source), tissue.cellAt(target)];
    const errors = terms.map((term, i) => {
      const recorded = row[Column.firstTerm + i];
      if (term === "Connectivity" && !(term in changes)) return Number(vetoed !== (recorded !== 0));
      return Math.abs((TERMS[term] ?? [term]).reduce((sum, name) => sum + changes[name], 0) - recorded);
    });
    const energyError = Math.max(...errors);
    const probabilityError = Math.abs(probability - row[Column.probability]);
    /** @param {number} slack */
    const isWithin = (slack) =>
      energyError <= ENERGY_TOLERANCE + slack &&
      probabilityError <= PROBABILITY_TOLERANCE + slack / row[Column.temperature];
    const rounding = cells.reduce((sum, cell) => sum + (cell ? roundingOf(cell, tissue) : 0), 0);
    const isCurvature = errors.every((error, i) => terms[i] === "Curvature" || error <= ENERGY_TOLERANCE + rounding);
    if (isWithin(rounding)) {
      worst.rounded += Number(!isWithin(0));
      worst.energyError = Math.max(worst.energyError, energyError);
      worst.probabilityError = Math.max(worst.probabilityError, probabilityError);
    } else if (terms.includes("Curvature") && isCurvature && leavesGainerOut(cells)) worst.disputed++;
    else if (worst.wrong++ < 5) console.log(`line ${line + 2}: ${JSON.stringify(changes)} against ${row}`);
    if (row[Column.accepted] === 1) tissue.copy(source, target);
  }
}

/** @type {PottsPlugin} */
export default { steppables: [{ start: replay }], stats: () => worst };
