import { randomInt } from "node:crypto";
import { basename } from "node:path";
import { describePlace, warn } from "@simpipe/core";
import { extensionOf, type PottsDocument, pythonLeftOut } from "@simpipe/io";
import type { Model } from "../../model.ts";
import { assignmentsOf } from "../saved.ts";
import { isTextRecord, settingsOf } from "./header.ts";
import { type LoadedPlugin, loadPlugin } from "./plugins/load.ts";
import { openProject, withoutRepeats } from "./project.ts";
import { PythonScript } from "./python/script.ts";
import { PottsSimulation } from "./simulation.ts";
import { Steering } from "./steering.ts";

function parametersOf(plugins: readonly LoadedPlugin[]): Record<string, number> {
  return Object.assign({}, ...plugins.map(({ parameters }) => parameters));
}

/** A power of ten from 10, which gives a long run between 20 and 200 frames. */
function intervalFor(steps: number): number {
  return 10 ** Math.max(1, Math.floor(Math.log10(steps / 20)));
}

function warnOfPython(document: PottsDocument): void {
  const place = pythonLeftOut(document);
  if (place)
    warn(
      `${describePlace(place)}: the project's Python does real work, which this run of its XML leaves out. Run the .cc3d file to have it.`,
    );
}

/** A run that cannot start leaves no Python behind. */
function closingOnError(script: PythonScript | undefined, make: () => PottsSimulation): PottsSimulation {
  try {
    return make();
  } catch (error) {
    script?.abandon();
    throw error;
  }
}

export const model: Model = {
  async start(path, options) {
    const plugins = await Promise.all(options.plugins.map(loadPlugin));
    const project = openProject(path, options.overrides);
    const { document, script, overrides } = project;
    return closingOnError(script, () => {
      const steering = new Steering(document, overrides, parametersOf(plugins));
      const { rules, warnings } = steering.model;
      for (const warning of warnings) warn(warning);
      if (extensionOf(path) === ".xml" && plugins.length === 0) warnOfPython(document);
      // The header records what was chosen, so that the run can be repeated.
      const chosen = {
        "Potts.RandomSeed": rules.seed ?? script?.settings.seed ?? randomInt(2 ** 31),
        "Potts.FrameInterval": rules.frameInterval ?? intervalFor(options.steps ?? rules.steps),
      };
      steering.change(assignmentsOf(chosen, { file: path }), "resume");
      const simulation = new PottsSimulation(steering, plugins, project);
      simulation.begin();
      return simulation;
    });
  },

  async resume(header, frame, options) {
    const settings = settingsOf(header);
    const { python, template } = settings;
    const plugins = await Promise.all((options.plugins.length ? options.plugins : settings.plugins).map(loadPlugin));
    const document = { file: settings.file, root: settings.xml, folders: [] };
    const assigned = isTextRecord(frame.state?.assigned) ? frame.state.assigned : settings.assigned;
    const steering = new Steering(document, assignmentsOf(assigned), parametersOf(plugins));
    const { seed } = steering.model.rules;
    steering.change(withoutRepeats(options.overrides, template), "resume");
    const { seed: newSeed = 0 } = steering.model.rules;
    const script = python && new PythonScript(python, template ?? {});
    return closingOnError(script, () => {
      const simulation = new PottsSimulation(steering, plugins, { script, template });
      const earlier = settings.plugins.map((file) => basename(file));
      const isNew = (index: number): boolean => !earlier.includes(basename(plugins[index].file));
      simulation.restore(frame, isNew, newSeed === seed ? undefined : newSeed);
      return simulation;
    });
  },
};
