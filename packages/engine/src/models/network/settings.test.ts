import { expect, test } from "vitest";
import { parseSettingsFile, resolveNetworkSettings } from "./settings.ts";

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
