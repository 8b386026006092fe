#!/usr/bin/env node
// Each command's file in dist/. It runs that command's bundle, as if that were this CommonJS module.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { compileWithBytecode } from "./bytecode.ts";

/** scripts/bundles.mjs fills these in: the command's name, and a hash of its bundle. */
declare const COMMAND: string;
declare const DIGEST: string;

/** Relative, since the bytecode holds it and goes into the package. */
const bundle = join("commands", `${COMMAND}.js`);
const text = readFileSync(join(__dirname, bundle), "utf8");
const source = `(function (require, __filename, __dirname) {${text}\n})`;
const stem = join(__dirname, "bytecode", `${COMMAND}-${DIGEST}`);
compileWithBytecode(source, bundle, stem).runInThisContext()(require, __filename, __dirname);
