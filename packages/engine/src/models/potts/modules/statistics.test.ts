import { sum } from "@simpipe/core";
import { expect, it } from "vitest";
import { begun, cubes, energy, idsOf, plugin, tag, volume, xmlOf } from "../testing/models.ts";

const modules =
  volume(9, 2) + plugin("Contact", energy("A", "B", 3) + energy("A", "Medium", 4)) + cubes([0, 0, 0], [6, 6, 1], 3);
const model = (potts = "") => xmlOf([9, 9, 1], tag("Temperature", 6) + potts, modules);
const request = `<EnergyFunctionCalculator Type="Statistics"><OutputFileName>a.txt</OutputFileName>
<OutputCoreFileNameSpinFlips Frequency="2" OutputTotal="">b</OutputCoreFileNameSpinFlips></EnergyFunctionCalculator>`;

it("gives statistics that add up to the change of energy, and leaves the run as it was", () => {
  const [plain, observed] = [begun(model()), begun(model(request))];
  const before = observed.frame().stats;
  plain.advance(4);
  observed.advance(4);
  const frame = observed.frame();
  expect(idsOf(frame)).toEqual(idsOf(plain.frame()));
  const { energyStatistics: table, attempts } = frame.series ?? {};
  const gained = sum(Array.from(table.accepted, (count, row) => count * table["accepted.Contact"][row]));
  expect(gained).toBeCloseTo(frame.stats.contactEnergy - before.contactEnergy, 9);
  expect(attempts.time.length).toBe(table.total[1] + table.total[3]);
  const changes = Array.from(attempts.Volume).slice(0, table.total[1]);
  const squares = sum(changes.map((change) => (change - sum(changes) / changes.length) ** 2));
  expect(table["total.Volume.error"][1]).toBeCloseTo(Math.sqrt(squares) / changes.length, 9);
});

it("calls a stepper after each attempt, and lets it change the lattice", () => {
  const outcomes = new Set<boolean>();
  const attempted = ({ accepted, target, gainer, loser }, tissue) => {
    expect(tissue.cellAt(target)).toBe(accepted ? gainer : loser);
    outcomes.add(accepted);
    if (accepted && gainer?.volume > 9) tissue.divide(gainer);
  };
  const simulation = begun(model(), { plugin: { steppers: [{ attempted }] } });
  simulation.advance(10);
  expect(outcomes.size).toBe(2);
  expect(Math.max(...simulation.frame().columns.volume)).toBeLessThanOrEqual(9);
});
