import { runStaticprops } from "./command/index.ts";

void runStaticprops();
