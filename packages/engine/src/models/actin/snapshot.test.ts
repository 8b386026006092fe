import { SOLO } from "@simpipe/compute";
import { setWarningHandler } from "@simpipe/core";
import { frameLine, headerLine, readDump, sourceOf } from "@simpipe/io";
import { expect, test } from "vitest";
import type { ModelOptions, Precision, Simulation } from "../../model.ts";
import { model } from "./index.ts";
import { ActinSimulation } from "./simulation.ts";
import { cometOf, type Values } from "./testing/comets.ts";

/** Births, weak links, attachments and freezing, all within 450 steps. */
const BUSY = {
  ...{ P_NUC: 6, CROSSLINKDELAY: 15, TOTAL_SIMULATION_TIME: 4.5, TOT_FRAMES: 3, NODES_TO_UPDATE: 150 },
  ...{ LINK_FORCE: 1, LINK_BREAKAGE_FORCE: 0.3, STICK_TO_NUCLEATOR: true, NUC_LINK_BREAKAGE_DIST: 0.1 },
};

function optionsOf(precision: Precision, threads = 1): ModelOptions {
  return { overrides: [], precision, threads, cores: 1, plugins: [], world: SOLO };
}

async function resumed(simulation: Simulation, precision: Precision) {
  async function* bytes() {
    yield Buffer.from(headerLine(simulation.header) + frameLine(simulation.frame(), "text"));
  }
  const { header, frames } = await readDump(await sourceOf(bytes(), "dump"));
  const options = optionsOf(precision, simulation.threads);
  const previous = setWarningHandler((message) => expect.unreachable(message));
  const { value: frame } = await frames[Symbol.asyncIterator]().next();
  return model.resume(header, frame, options).finally(() => setWarningHandler(previous));
}

test.each<[Values, Precision, number]>([
  [{}, "mixed", 1],
  [{ LINK_BREAKAGE_LAW: "chance", USE_BROWNIAN_FORCES: true, COVERSLIPGAP: 2.2 }, "mixed", 2],
  [{ SHAPE: "ellipsoid", ELLIPSOID_STRETCHFACTOR: 1.2, MAX_POLYMERISATION_PRESSURE: 3 }, "mixed", 1],
  [{ ASYMMETRIC_NUCLEATION: 4, P_NUC: 3 }, "double", 1],
])("a run goes on bit for bit from any step: %o, %s, %i threads", async (values, precision, threads) => {
  const [whole, first] = [0, 1].map(() => new ActinSimulation(cometOf({ ...BUSY, ...values }, precision, threads)));
  whole.advance(450);
  let part: Simulation = first;
  for (const steps of [0, 1, 149, 87, 63, 41, 53, 56]) {
    part.advance(steps);
    const next = await resumed(part, precision);
    part.close();
    part = next;
  }
  expect(whole.frame().stats.linksBroken).toBeGreaterThan(5);
  expect(frameLine(part.frame(), "f64")).toBe(frameLine(whole.frame(), "f64"));
  part.close();
});

test("a link to a node that the frame does not have is refused", async () => {
  const simulation = new ActinSimulation(cometOf(BUSY));
  simulation.advance(100);
  const frame = simulation.frame();
  frame.columns.links[frame.columns.links.length - 2] = frame.columns.id.length;
  await expect(model.resume(simulation.header, frame, optionsOf("double"))).rejects.toThrow(/"links" is .* damaged/);
});

test("a frame without its state is refused", async () => {
  const simulation = new ActinSimulation(cometOf());
  const frame = { ...simulation.frame(), state: undefined };
  await expect(model.resume(simulation.header, frame, optionsOf("mixed"))).rejects.toThrow(/cannot be continued/);
});
