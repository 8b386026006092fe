import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { warnings } from "../../../../../../test/warnings.ts";
import type { ModelOptions } from "../../../model.ts";
import { model } from "../index.ts";
import {
  cubes,
  energy,
  folderOf,
  idsOf,
  optionsOf,
  periodic,
  plugin,
  steppable,
  tag,
  xmlOf,
} from "../testing/models.ts";

const hasPython = spawnSync(process.env.SIMPIPE_PYTHON || "python3", ["-c", ""]).status === 0;

const FIELD = steppable("DiffusionSolverFE", '<DiffusionField Name="F"><DiffusionData/></DiffusionField>');
const POTTS = `<Temperature id="t">10</Temperature>${tag("Steps", 6)}${periodic("x")}`;
const MODULES =
  plugin("Volume") + plugin("FocalPointPlasticity", "<Local/>") + FIELD + cubes([0, 4, 0], [8, 8, 1], 4, "A");

/** G = x + 1000·step. */
const RISING = steppable(
  "FlexibleDiffusionSolverFE",
  `<DiffusionField Name="G"><DiffusionData>${tag("InitialConcentrationExpression", "x")}</DiffusionData>
  <SecretionData><Secretion Type="A">1000</Secretion><Secretion Type="Medium">1000</Secretion></SecretionData></DiffusionField>`,
);

/** Two cells of 4 × 4 sites, side by side. `body` is that of a steppable's class. */
function project(body: string, potts = POTTS, more = "") {
  const folder = folderOf({
    "p.cc3d": `<Simulation>${tag("XMLScript", "S/m.xml")}${tag("PythonScript", "S/main.py")}</Simulation>`,
    "S/m.xml": xmlOf([20, 20, 1], potts, MODULES + more),
    "S/main.py": "from cc3d import CompuCellSetup as s\nfrom .own import S\ns.register_steppable(S())\ns.run()\n",
    "S/own.py": `from cc3d.core.PySteppables import *\nimport random\ncount = 0\nclass S(MitosisSteppableBase):${body}`,
  });
  const options = (set: string[]) => optionsOf([`OutputFolder=${folder}`, ...set]) as unknown as ModelOptions;
  const start = async (...set: string[]) => {
    const simulation = await model.start(join(folder, "p.cc3d"), options(set));
    onTestFinished(() => simulation.close());
    return simulation;
  };
  return { folder, start };
}

it("names the remedy where there is no Python", async () => {
  vi.stubEnv("SIMPIPE_PYTHON", "no-such-python");
  onTestFinished(() => void vi.unstubAllEnvs());
  await expect(project("\n  x = 1").start()).rejects.toThrow(/needs Python.*was not found.*SIMPIPE_PYTHON/s);
});

describe.skipIf(!hasPython)("Python steppables", () => {
  it("see and change cells, sites, fields, links and parameters", async () => {
    const { start } = project(`
  def start(self):
    a, b = self.cell_list
    assert (a.volume, a.xCOM, a.yCOM, a.type, a.targetVolume) == (16, 1.5, 5.5, self.A, 0)
    assert self.get_cell_neighbor_data_list(a) == [(None, 12), (b, 4)]
    assert len(self.get_cell_boundary_pixel_list(a)) == 12
    assert self.cell_field[20, 4, 0] is a and self.cell_field[0, -1, 0] is None
    rock = self.cell_field[10:18, 10:12, 0] = self.new_cell(self.ROCK)
    assert (rock.type, rock.volume, rock.surface, rock.iYY) == (7, 16, 20, 2 * 8 * (8**2 - 1) / 12)
    assert self.invariant_distance([19, 0, 0], [2, 4, 0]) == 5
    self.field.F[0:4, :, 0] = 2
    secretor = self.get_field_secretor("F")
    secretor.secreteOutsideCellAtBoundaryOnContactWith(b, 1, [self.A])
    assert self.field.F[3, 5, 0] == 3 and secretor.amountSeenByCell(a) == 36
    assert secretor.uptakeInsideCellTotalCount(a, 1.25, 0.5).tot_amount == -17
    link = self.new_fpp_link(a, b, 3, 5, 9)
    assert (link.length, link.tension) == (4, -6) and self.get_fpp_linked_cells(b) == [a]
    self.delete_cell(b)
    assert len(self.cell_list) == 2 and self.get_number_of_fpp_links() == 0
    element = self.get_xml_element("t")
    element.cdata = float(element.cdata) + {{rise}}
    self.set_parent_child_position_flag(-1)
    self.divide_cell_along_minor_axis(rock)
    assert (rock.xCOM, self.child_cell.volume, self.child_cell.yCOM) in ((11.5, 8, 10.5), (15.5, 8, 10.5))
    self.create_scalar_field_cell_level_py("mark")[rock] = 4
`);
    const { stats, columns } = (await start("Temperature=3", "rise=2")).frame();
    expect(stats).toMatchObject({ temperature: 5, "total.F": 160 + 4 - 17, "cells.Rock": 2 });
    expect([...columns.mark]).toEqual([0, 4, 0]);
  });

  it("get the steps from 0 to Steps − 1, and continue as an unbroken run does", async () => {
    const said = warnings();
    const { start, folder } = project(`
  def start(self):
    self.plot = self.add_new_plot_window("P", "x", "y")
    self.log, _ = self.open_file_in_simulation_output_folder("log")
    self.first = self.fetch_cell_by_id(1)
    self.lost = lambda: 0
    for cell in self.cell_list:
      cell.targetVolume, cell.lambdaVolume, cell.dict["ages"] = 20, 5, []
  def step(self, mcs):
    global count
    count += 1
    self.log.write(str(mcs))
    self.first.dict["ages"].append(random.random())
    self.first.targetVolume += sum(self.first.dict["ages"]) + count
    self.plot.add_data_point("target", mcs, self.first.targetVolume)
    if mcs % 4 == 3: self.divide_cell_random_orientation(self.first)
`);
    const whole = await start();
    whole.advance(6);
    whole.frame();
    whole.advance(4);
    const end = whole.frame();
    whole.close();
    const first = await start();
    first.advance(6);
    const middle = first.frame();
    first.close();
    expect(middle.series?.P.time).toEqual([0, 1, 2, 3, 4, 5]);
    const second = await model.resume(first.header, middle, optionsOf() as unknown as ModelOptions);
    second.advance(4);
    const continued = second.frame();
    second.close();
    expect(idsOf(continued)).toEqual(idsOf(end));
    expect(continued.series).toEqual(end.series);
    expect(readFileSync(join(folder, "log"), "utf8")).toBe("012345678910");
    expect(said.at(-1)).toMatch(/could not store: 'lost'/);
  });

  it("divide a cluster into two that each have all its compartments", async () => {
    const { start } = project(`
  def start(self):
    a, b = self.cell_list
    b.type = self.B
    self.reassign_cluster_id(b, a.clusterId)
    MitosisSteppableClustersBase().divide_cluster_orientation_vector_based(a.clusterId, 0, 1, 0)
`);
    const { type, cluster, volume, position } = (await start()).frame().columns;
    expect([type, cluster, volume].map((column) => [...column].join(""))).toEqual(["1212", "1133", "8888"]);
    expect([...position].filter((_, i) => i % 3 === 0)).toEqual([1.5, 5.5, 1.5, 5.5]);
  });

  it("keep a cluster 0 apart from the medium, and give clusters and cells their own values", async () => {
    const adhesion = `<AdhesionMolecule Molecule="P"/><AdhesionMoleculeDensity CellType="A" Molecule="P" Density="3"/>
      <BindingFormula><Formula>Molecule1</Formula></BindingFormula>`;
    const more =
      plugin("Contact", energy("A", "Medium", 2)) + plugin("ClusterSurface") + plugin("AdhesionFlex", adhesion);
    const body = `
  def start(self):
    a, b = self.cell_list
    for cell in (a, b): self.reassign_cluster_id(cell, 0)
    self.clusterSurfacePlugin.setTargetAndLambdaClusterSurface(a, 20, 0.5)
    a.targetVolume, a.lambdaVolume = 13, 2
    assert (b.clusterSurface, b.clusterSurfaceTension, a.pressure, len(self.clusters)) == (24, 4, 12, 1)
    assert tuple(self.hex_2_cartesian(self.cartesian_2_hex([10, 11, 5]))) == (10, 11, 5)
  def step(self, mcs):
    if mcs == 0: return
    a = self.fetch_cell_by_id(1)
    a.type = self.B
    assert self.adhesionFlexPlugin.getAdhesionMoleculeDensity(a, "P") == 3
`;
    const simulation = await project(body, POTTS, more).start();
    expect(simulation.frame().stats).toMatchObject({ contactEnergy: 2 * 24, clusterSurfaceEnergy: 0.5 * 4 ** 2 });
    simulation.advance(1);
  });

  it("read a field as it is now, also when it came along with the step", async () => {
    const { start } = project(
      `
  def step(self, mcs):
    a = self.fetch_cell_by_id(1)
    a.targetVolume, a.lambdaVolume = 16, 50
    if mcs == 2: self.get_field_secretor("F").secreteInsideCell(a, 1)
    assert sum(self.field.F[x, y, 0] for x in range(20) for y in range(20)) == self.get_field_secretor("F").totalFieldIntegral()
    self.field.F[0, 0, 0] += 1
    assert self.field.F[0, 0, 0] == mcs + 1
    G, centre = self.field.G, (a.xCOM, a.yCOM, 0)
    before = G[centre]
    assert before == round(a.xCOM + 1e-9) + 1000 * mcs
    G[centre] = -1
    assert G[centre] == -1
    self.get_field_secretor("G").secreteInsideCellAtCOM(a, before + 1)
    assert G[centre] == before
`,
      POTTS,
      RISING,
    );
    (await start("Potts.Dimensions.y=3000")).advance(4);
  });

  it("are refused a call that we lack, also if they catch the error", async () => {
    const { start } = project("\n  def start(self):\n    try: self.timestep_sbml()\n    except: pass\n");
    await expect(start()).rejects.toThrow(/own.py:6: SBML: self.timestep_sbml is not supported/);
  });
});
