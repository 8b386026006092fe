import { expect, test } from "vitest";
import { resolveNetworkSettings } from "./settings.ts";
import { parseSettingsFile } from "./settings-file.ts";

const read = (...lines: string[]) => resolveNetworkSettings(parseSettingsFile(lines.join("\n"), "a.network")).values;

test("a settings file takes comments, quotes, any letter case and GraphNet's #define", () => {
  const lines = [
    "# one",
    "// two",
    "time_step\t=\t2.0D-3 # s",
    "#define SIM_TIME 5.0 // s",
    "SACBONDS = TRUE;",
    "#DEFINE T 280",
  ];
  expect(read(...lines, 'mesh = "my #1 mesh.msh" # quoted')).toMatchObject({
    TIME_STEP: 0.002,
    SIM_TIME: 5,
    T: 280,
    SACBONDS: true,
    mesh: "my #1 mesh.msh",
  });
});

test("cracks add up until none clears them", () => {
  expect(read("crack = 9 9 9 9", "crack = none", "crack = 1, 2, 3, 4", "CRACK = 5,6,7,8,30; 1 1 1 1").crack).toEqual([
    [1, 2, 3, 4, 0],
    [5, 6, 7, 8, 30],
    [1, 1, 1, 1, 0],
  ]);
});

test.each([
  ["L_MAEN = 3", /a\.network:2: unknown keyword.*\n.*L_MEAN/],
  ["vel_y 100", /a\.network:2: .* is not a setting/],
  ["vel_y = 0,5", /decimal comma/],
  ["vel_y =", /vel_y is missing/],
  ["crack = 1,5 2 3 4", /decimal comma/],
  ["crack = 1 2 3", /not an ellipse/],
  ["DIM = 3", /at most 2/],
  ["relaxation = implict", /Did you mean "implicit"/],
])("%j is refused", (line, message) => {
  expect(() => read("", line)).toThrow(message);
});

test("a C header's conditions, comments and suffixes mean what they do in C", () => {
  const header = `#ifndef PARAMS_H
#define PARAMS_H
#include <math.h>
/* #define T 1
   and more */
#define L_MEAN (120.0f)
#define CRACKED false
#if CRACKED
#define PROB_REMOVAL 1.0
#elif !defined(SACBONDS)
#define PROB_REMOVAL 0.5 /* half */
#else
#define PROB_REMOVAL 0.0
#endif
# if in doubt, ask
#endif`;
  const read = parseSettingsFile(header, "params.h").map(({ key, text, place }) => [key, text, place.line]);
  expect(read).toEqual([
    ["L_MEAN", "120.0", 6],
    ["CRACKED", "false", 7],
    ["PROB_REMOVAL", "0.5", 11],
  ]);
  expect(() => parseSettingsFile("#if A > 2\n#endif", "a.h")).toThrow(/a\.h:1: the condition/);
  expect(() => parseSettingsFile("#ifdef A\n", "a.h")).toThrow(/no #endif/);
});
