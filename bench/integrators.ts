// What each integrator costs beside NVE, on the Lennard-Jones melt.
import { inScratch, printTable, race } from "./measure.ts";
import { lj } from "./systems.ts";

const BATH = ["targetTemp=100", "tauThermostat=1000", "targetPressure=100", "tauBarostat=20000", "viscosity=0.001"];
const ENSEMBLES = ["NVE", "NVT", "NPTi", "NPTf", "LangevinDynamics"];

for (const [cells, steps] of [
  [5, 20_000],
  [20, 500],
]) {
  await inScratch(lj(steps, cells), ({ measure }) => {
    const flags = (ensemble: string): string =>
      [...BATH, `ensemble=${ensemble}`].map((setting) => `--set ${setting}`).join(" ");
    const lines = ENSEMBLES.map((ensemble) => [
      ensemble,
      `simpipe run in.omd --threads 1 ${flags(ensemble)} -o /dev/null`,
    ]);
    const seconds = race(measure, Object.fromEntries(lines));
    const rows = ENSEMBLES.map((ensemble) => ({
      ensemble,
      seconds: seconds[ensemble],
      "× NVE": seconds[ensemble] / seconds.NVE,
    }));
    printTable(`${4 * cells ** 3} atoms for ${steps} steps, on one core`, rows);
  });
}
