import { option, type StuntDoubles, warn } from "@simpipe/core";
import { keepSites, renameSites } from "../layout.ts";
import { rearranging, type Visitor } from "../visitor.ts";

/** For each molecule: whether it is a single-site water, or one oxygen and two hydrogens with any massless sites. */
function waterMolecules({ topology, kinds, kind, molecule, count }: StuntDoubles): Uint8Array {
  const molecules = molecule.reduce((most, index) => Math.max(most, index + 1), 0);
  const [oxygens, hydrogens, others] = [0, 1, 2].map(() => new Int32Array(molecules));
  for (let index = 0; index < count; index++) {
    const type = topology.atomTypes[kinds[kind[index]].atomType];
    const own = molecule[index];
    if (!type) continue;
    if (type.sticky) hydrogens[own] += 2;
    if (type.sticky || type.element === "O") oxygens[own]++;
    else if (type.element === "H") hydrogens[own]++;
    else if (type.element !== "X" || type.mass) others[own]++;
  }
  return new Uint8Array(molecules).map((_, m) => Number(oxygens[m] === 1 && hydrogens[m] === 2 && others[m] === 0));
}

export const skipWater: Visitor = {
  name: "skip water",
  priority: 700,
  flags: { water: option.boolean("Leave out the water, of any model", { aliases: ["w"] }) },
  start({ water }) {
    if (!water) return undefined;
    let isFirst = true;
    return rearranging((layout) => {
      const { all, source } = layout;
      const isWater = waterMolecules(all);
      if (isFirst && !isWater.includes(1)) warn("--water found no water molecules. Use -s to leave atoms out by name.");
      isFirst = false;
      return keepSites(layout, (site) => !isWater[all.molecule[source[site]]]);
    });
  },
};

export const waterNames: Visitor = {
  name: "water names",
  priority: 190,
  flags: { watertype: option.boolean("Drop the model from water's names: O for O_SPCE", { aliases: ["t"] }) },
  start({ watertype = false, openmdLayout = false }) {
    // In OpenMD this is on, and the flag turns it off.
    if (watertype === openmdLayout) return undefined;
    return rearranging((layout) => {
      const { all, kinds, kind, source } = layout;
      const isWater = waterMolecules(all);
      const waterKinds = kind.filter((_, site) => isWater[all.molecule[source[site]]]);
      const ofWater = new Set(Array.from(waterKinds, (k) => kinds[k]));
      return renameSites(layout, (each) => (ofWater.has(each) ? each.name.replace(/(?<=.)_.*/, "") : each.name));
    });
  },
};
