import { type AtomType, type Frame, findElement, listNames, quote, type Trajectory, UsageError } from "@simpipe/core";

function withTypes(trajectory: Trajectory, change: (type: AtomType) => AtomType): Trajectory {
  const { header } = trajectory;
  async function* frames(): AsyncGenerator<Frame> {
    let given: readonly AtomType[] = [];
    let atomTypes = given;
    for await (const frame of trajectory.frames) {
      if (frame.atomTypes && frame.atomTypes !== given) {
        given = frame.atomTypes;
        atomTypes = given.map(change);
      }
      yield frame.atomTypes ? { ...frame, atomTypes } : frame;
    }
  }
  return {
    ...trajectory,
    header: { ...header, topology: { ...header.topology, atomTypes: header.topology.atomTypes.map(change) } },
    frames: header.typesMayGrow ? frames() : trajectory.frames,
  };
}

function parseElements(text: string): Map<string, string> {
  const elements = new Map<string, string>();
  for (const pair of text.split(",")) {
    const [, type, written = ""] = /^\s*(\S+?)\s*=\s*([a-z]+)\s*$/i.exec(pair) ?? [];
    const symbol = written.slice(0, 1).toUpperCase() + written.slice(1).toLowerCase();
    if (symbol !== "X" && !findElement(symbol)) {
      throw new UsageError(`--elements: ${quote(pair)} names no element`, "Write TYPE=SYMBOL, as in 1=O,2=H.");
    }
    if (elements.has(type)) throw new UsageError(`--elements names type ${type} twice`, "Give each one element.");
    elements.set(type, symbol);
  }
  return elements;
}

/** `text` is such as "1=O,2=H". A type is known by its name or its number. One that has only a number takes the name. */
export function withElements(trajectory: Trajectory, text: string): Trajectory {
  const elements = parseElements(text);
  const unused = new Set(elements.keys());
  const named = withTypes(trajectory, (type) => {
    const key = [type.name, String(type.number)].find((each) => elements.has(each));
    if (key === undefined) return type;
    unused.delete(key);
    const element = elements.get(key) as string;
    const name = type.name === String(type.number) && element !== "X" ? element : type.name;
    return { ...type, name, element };
  });
  function refuseUnused(): void {
    if (unused.size === 0) return;
    const known = listNames(trajectory.header.topology.atomTypes.map(({ name }) => name));
    throw new UsageError(`--elements: ${named.name} has no type ${listNames([...unused])}`, `It has ${known}.`);
  }
  async function* frames(): AsyncGenerator<Frame> {
    yield* named.frames;
    refuseUnused();
  }
  if (!named.header.typesMayGrow) refuseUnused();
  return { ...named, frames: frames() };
}

/** Standard atomic weights for the types that have an element and no mass, unless masses are in another unit. */
export function withElementMasses(trajectory: Trajectory): Trajectory {
  const { model, units } = trajectory.header;
  if (model !== "md" || (units.mass ?? "amu") !== "amu") return trajectory;
  return withTypes(trajectory, (type) => {
    const mass = type.mass ?? findElement(type.element)?.mass;
    return mass === type.mass ? type : { ...type, mass };
  });
}
