#!/usr/bin/env node
import { runStaticprops } from "./command/index.ts";

void runStaticprops();
