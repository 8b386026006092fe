// Small models for the tests, and the state of their lattices as plain arrays.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { SOLO } from "@simpipe/compute";
import type { Frame } from "@simpipe/core";
import { latticeOf, parseXml } from "@simpipe/io";
import { onTestFinished } from "vitest";
import { parseOverride } from "../../../settings.ts";
import type { PottsPlugin } from "../api.ts";
import { PottsSimulation } from "../simulation.ts";
import { Steering } from "../steering.ts";

export function xmlOf([x, y, z]: readonly number[], potts: string, modules = "") {
  return `<CompuCell3D>
<Potts><Dimensions x="${x}" y="${y}" z="${z}"/><RandomSeed>1</RandomSeed>${potts}</Potts>
<Plugin Name="CellType"><CellType TypeName="Medium" TypeId="0"/><CellType TypeName="A" TypeId="1"/>
<CellType TypeName="B" TypeId="2"/><CellType TypeName="Rock" TypeId="7" Freeze=""/></Plugin>
${modules}
</CompuCell3D>`;
}

export const tag = (name: string, text: unknown) => `<${name}>${text}</${name}>`;
export const HEXAGONAL = tag("LatticeType", "Hexagonal");
export const plugin = (name: string, inside = "") => `<Plugin Name="${name}">${inside}</Plugin>`;
export const steppable = (name: string, inside = "") => `<Steppable Type="${name}">${inside}</Steppable>`;
export const volume = (target: number, lambda: number) =>
  plugin("Volume", tag("TargetVolume", target) + tag("LambdaVolume", lambda));
export const energy = (a: string, b: string, value: number) => `<Energy Type1="${a}" Type2="${b}">${value}</Energy>`;
export const periodic = (axes: string) => [...axes].map((axis) => tag(`Boundary_${axis}`, "Periodic")).join("");

export function cubes(low: readonly number[], high: readonly number[], width: number, types = "A,B", gap = 0) {
  const corner = (name: string, [x, y, z]: readonly number[]) => `<${name} x="${x}" y="${y}" z="${z}"/>`;
  const region = corner("BoxMin", low) + corner("BoxMax", high) + tag("Width", width) + tag("Gap", gap);
  return steppable("UniformInitializer", tag("Region", region + tag("Types", types)));
}

export function folderOf(files: Record<string, string>) {
  const folder = mkdtempSync(join(tmpdir(), "simpipe-potts-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

export interface Extras {
  set?: string[];
  plugin?: PottsPlugin;
  files?: Record<string, string>;
}

export function steeringOf(xml: string, { set = [], plugin, files }: Extras = {}) {
  const document = { file: "model.xml", root: parseXml(xml, "model.xml"), folders: files ? [folderOf(files)] : [] };
  return new Steering(document, set.map(parseOverride), plugin?.parameters ?? {});
}

export function begun(xml: string, extras: Extras = {}) {
  const plugins = extras.plugin ? [{ ...extras.plugin, file: "plugin.js" }] : [];
  const simulation = new PottsSimulation(steeringOf(xml, extras), plugins);
  simulation.begin();
  return simulation;
}

export function optionsOf(set: string[] = [], plugins: string[] = []) {
  return { overrides: set.map(parseOverride), plugins, precision: "mixed", cores: 1, state: SOLO } as const;
}

/** The id of each site's owner, with x running fastest. */
export function idsOf(frame: Frame) {
  return Array.from(latticeOf(frame, "test").owners, (owner) => frame.columns.id[owner - 1] ?? 0);
}
