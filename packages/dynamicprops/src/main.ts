import { runDynamicprops } from "./command.ts";

void runDynamicprops();
