import { parseCometParameters } from "@simpipe/io";
import { expect, test } from "vitest";
import { warnings } from "../../../../../test/warnings.ts";
import { parseOverride } from "../../settings.ts";
import { resolveParameters, scheduleOf } from "./parameters.ts";

function read(text: string, ...sets: string[]) {
  const seen = warnings();
  return {
    ...resolveParameters("a.ini", parseCometParameters(text, "a.ini"), sets.map(parseOverride)),
    warnings: seen,
  };
}

test("keys and values ignore case, the last wins, and what follows a value is skipped", () => {
  const text = "# a\n\n MofI\t.700 // b\nshape Capsule c\nRADIUS 1\nRADIUS = 2.5D0#d\nVTK_WIDTH 9\nVIS_X y\nX_BMP true";
  expect(read(text)).toMatchObject({ MOFI: 0.7, SHAPE: "CAPSULE", RADIUS: 2.5, P_NUC: 0.08, warnings: [] });
});

test("an earlier value may be kept after the one that holds", () => {
  expect(read("RADIUS 2.5 1.5\nP_NUC 1 2")).toMatchObject({ RADIUS: 2.5, P_NUC: 1 });
});

test("an unknown key warns in the file, and is refused in --set", () => {
  expect(read("RADIUS 1\nP_XLNK 1").warnings).toEqual([expect.stringMatching(/a.ini:2.*P_XLNK.*"P_XLINK"/)]);
  expect(() => read("RADIUS 1", "P_XLNK=1")).toThrow(/Did you mean "P_XLINK"/);
});

test.each([
  ["RADIUS two", /a.ini:1: RADIUS is "two"/],
  ["RADIUS 2,5", /decimal comma/],
  ["RADIUS", /RADIUS is missing/],
  ["NODES_TO_UPDATE 100 000", /"100 000"/],
  ["RADIUS 1. 25", /"1. 25"/],
  ["RADIUS 1 .25", /"1 .25"/],
  ["P_NUC 3 e-2", /"3 e-2"/],
  ["SHAPE cube", /SPHERE, CAPSULE, ELLIPSOID/],
  ["LINK_FORCE 3\nFORCE_SCALE_FACT 0.3\nDELTA_T 1", /a.ini:3: the time step.*unstable/],
  ["TEST_SQUASH true", /not supported/],
  ["COVERSLIPGAP 1", /does not fit/],
  ["P_NUC 1e9", /births a step/],
  ["[section]", /not a parameter/],
  ["# nothing", /none of Comet's parameters/],
])("%j is refused", (text, message) => {
  expect(() => read(text)).toThrow(message);
});

test("the attachment's distance becomes a force by the stiffness before it", () => {
  const usual = "NUC_LINK_FORCE 2\nNUC_LINK_BREAKAGE_DIST 0.5";
  expect(read(usual).NUC_LINK_BREAKAGE_FORCE).toBe(1);
  expect(read(usual, "NUC_LINK_FORCE=6").NUC_LINK_BREAKAGE_FORCE).toBe(3);
  expect(read(usual, "NUC_LINK_BREAKAGE_FORCE=7").NUC_LINK_BREAKAGE_FORCE).toBe(7);
  const reversed = read("NUC_LINK_BREAKAGE_DIST 0.5\nNUC_LINK_FORCE 2");
  expect([reversed.NUC_LINK_BREAKAGE_FORCE, reversed.warnings.length]).toEqual([0.125, 1]);
});

test("steps after the last whole frame are dropped", () => {
  expect(scheduleOf(read("TOTAL_SIMULATION_TIME 10.7\nTOT_FRAMES 10"))).toEqual({ frameInterval: 10, lastStep: 100 });
});
