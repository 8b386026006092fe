// Replays one of CompuCell3D's attempt logs, named by ATTEMPT_LOG, and reports the largest differences as stats.
// This file is JavaScript because simpipe loads it as it would a user's plugin.
/** @import { PottsPlugin, PottsTissue } from "../../src/index.ts" */
import { readFileSync } from "node:fs";

/** A row: the target's x, y and z, the source's, T, whether it was accepted, P, and then ΔE of each term. */
const Column = { target: 0, source: 3, accepted: 7, probability: 8, firstTerm: 9 };

const worst = { attempts: 0, energyError: 0, probabilityError: 0 };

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
  const log = process.env.ATTEMPT_LOG;
  if (!log) throw new Error("Set ATTEMPT_LOG to the path of an attempt log.");
  const [heading, ...rows] = readFileSync(log, "utf8").trim().split(/\r?\n/);
  const terms = heading.split(",").slice(Column.firstTerm);
  worst.attempts = rows.length;
  for (const row of rows.map((line) => line.split(",").map(Number))) {
    const target = siteOf(tissue, row, Column.target);
    const source = siteOf(tissue, row, Column.source);
    const { changes, probability } = tissue.weigh(source, target);
    const errors = terms.map((term, i) => Math.abs(changes[term] - row[Column.firstTerm + i]));
    worst.energyError = Math.max(worst.energyError, ...errors);
    worst.probabilityError = Math.max(worst.probabilityError, Math.abs(probability - row[Column.probability]));
    if (row[Column.accepted] === 1) tissue.giveSite(target, tissue.cellAt(source));
  }
}

/** @type {PottsPlugin} */
export default { steppables: [{ start: replay }], stats: () => worst };
