import { runStaticprops } from "./command.ts";

void runStaticprops();
