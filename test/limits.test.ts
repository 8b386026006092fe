import { expect, test } from "vitest";
import { framesOf, scratch } from "./shell.ts";

const LIMITED = "ulimit -v 2000000; ulimit -t 60;";
const omd = (text) => `<OpenMD version=2>\n<MetaData>\n${text}\n</MetaData>\n</OpenMD>\n`;
const argon = (count) =>
  omd(
    `#include "lj.inc"\ncomponent{ type = "Ar"; nMol = ${count}; } forceField = "LJ"; density = 1.3; targetTemp = 90; ensemble = NVE; dt = 5; runTime = 10;`,
  );

const FILES = {
  "argon.omd": argon(256),
  "crowd.omd": argon(1e12),
  "cycle.omd": omd('#include "cycle.inc"'),
  "cycle.inc": '#include "cycle.inc"\n',
  "huge.xyz": "9000000000\n\nAr 0 0 0\n",
  "claims.xyz": "40000000\n\nAr 0 0 0\n",
  "laughs.xml": `<!DOCTYPE x [<!ENTITY a0 "ha">${[...Array(30).keys()].map((k) => `<!ENTITY a${k + 1} "&a${k};&a${k};">`).join("")}]><CompuCell3D>&a30;</CompuCell3D>`,
  "vast.xml": '<CompuCell3D><Potts><Dimensions x="9000" y="9000" z="9000"/><Steps>1</Steps></Potts></CompuCell3D>',
};

test("under ulimit -v, a run of ordinary size gives the same result and can be analysed", () => {
  const { run } = scratch(FILES);
  const [free, limited] = ["", LIMITED].map((limit) => framesOf(run(`${limit} simpipe run argon.omd`).stdout));
  expect(limited).toEqual(free);
  expect(run(`${LIMITED} simpipe run argon.omd | staticprops --gofr`).stdout).toMatch(/^r,g,/);
});

test.each([
  ["simpipe run crowd.omd", /crowd\.omd:4: .*limit/is],
  ["simpipe run argon.omd --set nMol=49000000", /placing 49000000 molecules would take about \d+ GB/],
  ["simpipe build crystal Au --cells 200", /32000000 sites would take about [\d.]+ GB/],
  ["simpipe run cycle.omd", /cycle\.inc:1: .*includes/],
  ["simpipe run laughs.xml", /laughs\.xml/],
  ["simpipe run vast.xml", /vast\.xml:1: /],
  ["dump2xyz huge.xyz", /huge\.xyz:1: the number of atoms/],
  ["dump2xyz claims.xyz", /claims\.xyz.*ended early|cut off/s],
  ["(echo 1; head -c 30000000 /dev/zero | tr '\\0' x) | dump2xyz", /stdin:2: the line is longer/],
  [`simpipe run argon.omd | dump2xyz -s '${"(".repeat(5000)}all'`, /nested more than 100/],
  ["simpipe run argon.omd | staticprops --gxyz -r 5000", /bins are more than the limit/],
  ["simpipe run argon.omd | dump2png --width 1000000 -o x.png", /--width must be/],
])("past a limit the refusal is clear, also under ulimit (%#)", (line, message) => {
  const { status, stderr } = scratch(FILES).attempt(`${LIMITED} ${line}`);
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/^\s+at /m);
  expect([1, 2]).toContain(status);
});
