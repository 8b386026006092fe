import { frameLine, headerLine } from "@simpipe/io";
import { test } from "vitest";
import { fuzz } from "../../../../../test/fuzz.ts";
import { scratch } from "../../../../../test/shell.ts";
import { openRunInput } from "../../inputs.ts";
import type { Simulation } from "../../model.ts";
import { model } from "./index.ts";
import { OPTIONS, SMALL, simulate } from "./testing/setup.ts";

const SETTINGS = `# Small, but with everything
mesh_spacing = 50
MAXBOUND_X = 200
#define SACBONDS true // a comment
IMPLEMENT_PBC = true
crack = 100 50 60 20 10; 0 0 1 1
long_range_random = 2
relaxation = "implicit";
weight_goal = 9000
TIME_STEP = 0.01
vel_y = 100
`;

function exercise(simulation: Simulation) {
  try {
    simulation.advance(2);
    simulation.frame();
    simulation.summary?.();
  } finally {
    simulation.close();
  }
}

test("a damaged settings file runs or is refused", () => {
  const { write, path } = scratch();
  return fuzz(SETTINGS, async (text) => {
    // Without its spacing the mesh would be large, which is slow but no fault.
    write("a.network", `mesh_spacing = 50\n${text}`);
    exercise(await model.start(path("a.network"), OPTIONS));
  });
});

test("a damaged dump goes on or is refused", () => {
  const { write, path } = scratch();
  const simulation = simulate({ ...SMALL, mesh_spacing: 15, L_MEAN: 100, SACBONDS: true });
  return fuzz(headerLine(simulation.header) + frameLine(simulation.frame(), "text"), async (text) => {
    write("a.ndjson", text);
    const { ending } = await openRunInput(path("a.ndjson"));
    if (ending) exercise(await model.resume(ending.header, ending.frame, OPTIONS));
  });
});
