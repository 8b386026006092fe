import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { framesOf, root, scratch } from "./shell.ts";

const hasPython = spawnSync(process.env.SIMPIPE_PYTHON || "python3", ["-c", ""]).status === 0;

function project(step: string) {
  return scratch({
    "p.cc3d": "<Simulation><XMLScript>m.xml</XMLScript><PythonScript>main.py</PythonScript></Simulation>",
    "m.xml": `<CompuCell3D><Potts><Dimensions x="{{side}}" y="4" z="1"/><Steps>99</Steps></Potts>
      <Plugin Name="CellType"><CellType TypeName="Medium" TypeId="0"/></Plugin></CompuCell3D>`,
    "main.py": `from cc3d.core.PySteppables import *
class S(SteppableBasePy):
    def step(self, mcs):
        ${step}
CompuCellSetup.register_steppable(S())
CompuCellSetup.run()
`,
  });
}

describe.skipIf(!hasPython)("a project with Python", () => {
  it("prints to stderr, and fails with its own traceback after whole frames", () => {
    const { attempt } = project("print('at', mcs, 1 / (25 - mcs))");
    const { stdout, stderr, status } = attempt("simpipe run p.cc3d --set side=5");
    expect(status).toBe(1);
    expect(framesOf(stdout).map(({ step }) => step)).toEqual([0, 10, 20]);
    expect(stderr).toMatch(/at 24 1.0\nTraceback.*\n {2}File ".*main.py", line 6.*main.py:4: ZeroDivisionError/s);
    expect(stderr).not.toMatch(/_engine/);
  });

  it("leaves no process behind when simpipe is killed in the midst of a step", async () => {
    const { folder } = project("print('busy'); __import__('time').sleep(600)");
    const child = spawn(process.execPath, [join(root, "dist/simpipe.js"), "run", "p.cc3d", "--set=side=5"], {
      cwd: folder,
    });
    await once(child.stderr, "data");
    child.kill("SIGKILL");
    child.stdout.resume();
    // Python shares the pipe of stderr, which closes only when it has gone too.
    expect(await once(child, "close")).toEqual([null, "SIGKILL"]);
  });
});
