// Nearly every CompuCell3D project lists Python scripts, and many of those only register empty steppables.
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Place } from "@simpipe/core";
import { readText } from "../../bytes/text.ts";

export interface Statement {
  readonly text: string;
  readonly place: Place;
}

const STRING_OR_COMMENT = /"""[\s\S]*?"""|'''[\s\S]*?'''|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|#.*/g;
const REGISTRATION = /^(?:\w+\.)*register_?[sS]teppable\((?:steppable=)?(\w+)(\([\w=]*\))?\)$/;
const CONSTRUCTION = /^\w+=(\w+)\([\w=,]*\)$/;

/** Statements that cannot change a result, with the spaces around their punctuation removed. */
const IDLE = [
  /^(?:pass|return|[rub]?"")?$/,
  /^(?:import|from [\w.]* ?import)\b[\w.,*() ]*$/,
  /^class \w+\((?:\w+\.)*\w*Steppable\w*\):(?:pass)?$/,
  /^def \w+\([\w=,.*"]*\):(?:pass|return)?$/,
  /^(?:[\w.]+|super\([\w,]*\))\.__init__\([\w=,*]*\)$/,
  /^(?:\w+\.)*run\(\)$/,
  /^print\([\w",.]*\)$/,
  /^if __name__=="":$/,
  // How scripts for CompuCell3D 3 start a run.
  /^sys\.path\.append\(/,
  /^(?:[\w,]+=)?CompuCellSetup\.(?:getCoreSimulationObjects|initializeSimulationObjects|getSteppableRegistry|mainLoop)\([\w,]*\)$/,
];

/** Without comments and the insides of strings. A statement that spans lines stands at its first. */
export function pythonStatements(source: string, file: string): Statement[] {
  const blank = (found: string): string => (found.startsWith("#") ? "" : '""') + found.replace(/[^\n]+/g, "");
  const statements: Statement[] = [];
  let text = "";
  let line = 1;
  let depth = 0;
  for (const [index, piece] of source.replace(STRING_OR_COMMENT, blank).split("\n").entries()) {
    if (text === "") line = index + 1;
    text += piece;
    depth += piece.split("(").length - piece.split(")").length;
    if (depth > 0) continue;
    statements.push({ text, place: { file, line } });
    text = "";
    depth = 0;
  }
  statements.push({ text, place: { file, line } });
  const tight = (spaced: string): string => spaced.replace(/\s+/g, " ").replace(/ ?([(),=:*]) ?/g, "$1");
  return statements.map((statement) => ({ ...statement, text: tight(statement.text).trim() }));
}

/** Those of a script, and of the modules beside it that it imports. */
function reachableStatements(script: string): Statement[] {
  const files = new Set([script]);
  const statements: Statement[][] = [];
  for (const file of files) {
    const own = pythonStatements(readText(file), file);
    statements.push(own);
    const imports = own.filter(({ text }) => /^(?:import|from) /.test(text));
    const modules = imports.flatMap(({ text }) => text.split(/[ ,()*]/));
    for (const path of modules.map((name) => join(dirname(script), `${name.replaceAll(".", "/")}.py`))) {
      if (existsSync(path)) files.add(path);
    }
  }
  return statements.flat();
}

/** The first statement that may do real work. Whatever is not known to be idle counts as work. */
export function firstPythonWork(script: string): Statement | undefined {
  const statements = reachableStatements(script);
  const classes = new Set(statements.map(({ text }) => /^class (\w+)/.exec(text)?.[1] ?? ""));
  const isIdle = ({ text }: Statement): boolean => {
    const [, registered, call] = REGISTRATION.exec(text) ?? [];
    if (registered) return !call || classes.has(registered);
    const constructed = CONSTRUCTION.exec(text)?.[1];
    return constructed ? classes.has(constructed) : IDLE.some((pattern) => pattern.test(text));
  };
  return statements.find((statement) => !isIdle(statement));
}
