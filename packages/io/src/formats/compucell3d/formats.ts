import { type Frame, type Header, UsageError } from "@simpipe/core";
import type { ByteSink } from "../../bytes/sink.ts";
import type { Format, FrameWriter } from "../format.ts";
import { onDemand } from "../on-demand.ts";
import { lastFrameWriter } from "../scenes/last-frame.ts";

type Writer = (sink: ByteSink, header: Header) => Promise<FrameWriter>;

function ofLattices(write: Writer): Writer {
  return async (sink, header) => {
    if (header.model === "potts") return write(sink, header);
    const problem = `${sink.name} would hold a lattice, and the ${header.model} model has none`;
    throw new UsageError(problem, "Choose another format.");
  };
}

function ofLastFrame(writeFrame: (sink: ByteSink, header: Header, frame: Frame) => Promise<void>): Writer {
  return ofLattices(async (sink, header) => lastFrameWriter(sink, (frame) => writeFrame(sink, header, frame)));
}

export const pottsFormats: readonly Format[] = [
  {
    name: "cc3d",
    summary: "CompuCell3D's project, model and scripts, and plugins",
    extensions: [],
    inputExtensions: [".cc3d", ".xml", ".py", ".mjs", ".js"],
    carries: ["type names", "lattice"],
  },
  {
    name: "pif",
    summary: "CompuCell3D's cell layout, of the last frame",
    extensions: [".pif", ".piff"],
    carries: ["type names", "lattice"],
    write: ofLastFrame(onDemand(async () => (await import("./pif-writer.ts")).writePif)),
  },
  {
    name: "vti",
    summary: "a VTK image of a Potts lattice and its fields, of the last frame",
    extensions: [".vti"],
    carries: ["lattice"],
    write: ofLastFrame(onDemand(async () => (await import("./vtk-image.ts")).writeVtkImage)),
  },
  {
    name: "pvd",
    summary: "ParaView's series of VTK images, one a frame",
    extensions: [".pvd"],
    carries: ["many frames", "time", "lattice"],
    write: ofLattices(onDemand(async () => (await import("./vtk-image.ts")).writeVtkCollection)),
  },
];
