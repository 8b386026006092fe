import { it } from "vitest";
import { fuzz } from "../../../../../test/fuzz.ts";
import { parseFormula } from "./formula.ts";
import { pythonStatements } from "./python.ts";
import { parseConcentrations, parsePif } from "./site-files.ts";
import { parseXml } from "./xml.ts";

it("parses or refuses damaged XML", () =>
  fuzz(
    '<?xml version="1.0"?>\n<!DOCTYPE a [<!ENTITY t "1">]>\n<a x="1" y="&amp;">\n<!-- c --><b>&t;<![CDATA[2]]></b>\n<c/></a>',
    (text) => parseXml(text, "m.xml"),
  ));

it("parses or refuses a damaged PIF", () =>
  fuzz("Include Clusters\n1 1 A 0 3 0 3 0 0\n1 2 B 4 7 0 3 0 0\n", (text) => [...parsePif(text, "c.pif", [8, 8, 1])]));

it("parses or refuses damaged concentrations", () =>
  fuzz("0 0 0 1.5\n1 2 0 3e-2\n", (text) => [...parseConcentrations(text, "f.txt", [8, 8, 1])]));

it("parses or refuses a damaged formula", () =>
  fuzz("x < 5 ? -sin(x*y)^2 : max(1, z / 2.5e1)", (text) => parseFormula(text, { file: "m.xml" })(1, 2, 3)));

it("cuts damaged Python into statements", () =>
  fuzz('class A(B):\n  def f(self,\n    n=1):  # c\n    """d\n    """\n    print("e")\n', (text) =>
    pythonStatements(text, "m.py"),
  ));
