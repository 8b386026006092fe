// Replays one of CompuCell3D's attempt logs, named by ATTEMPT_LOG, and reports the largest differences as stats.
import { readFileSync } from "node:fs";

const FIRST_TERM = 9;

/** A row: the target's x, y and z, the source's, T, whether it was accepted, P, and then ΔE of each term. */
function replay(tissue) {
  const [heading, ...rows] = readFileSync(process.env.ATTEMPT_LOG, "utf8").trim().split(/\r?\n/);
  const terms = heading.split(",").slice(FIRST_TERM);
  const worst = { attempts: rows.length, energyError: 0, probabilityError: 0 };
  for (const row of rows.map((line) => line.split(",").map(Number))) {
    const [target, source] = [tissue.siteAt(...row.slice(0, 3)), tissue.siteAt(...row.slice(3, 6))];
    const { changes, probability } = tissue.weigh(source, target);
    const errors = terms.map((term, i) => Math.abs(changes[term] - row[FIRST_TERM + i]));
    worst.energyError = Math.max(worst.energyError, ...errors);
    worst.probabilityError = Math.max(worst.probabilityError, Math.abs(probability - row[8]));
    if (row[7] === 1) tissue.giveSite(target, tissue.cellAt(source));
  }
  Object.assign(tissue.memory, worst);
}

export default { steppables: [{ start: replay }], stats: ({ memory }) => memory };
