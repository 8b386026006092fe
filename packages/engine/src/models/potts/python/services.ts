// What Python can ask of the run. Cells and links go by id, types by TypeId, and sites by their place with x running fastest.
import { RunError, sum, type Vec3, warn } from "@simpipe/core";
import { HEXAGONAL_PITCH, hexagonalPosition } from "@simpipe/io";
import type { Link, LinkKind, LinkParameters, SecretionSites, Site, Tissue } from "../api.ts";
import type { CellParameter, LatticeCell } from "../cell.ts";
import { neighbourhood } from "../grid.ts";
import type { PottsState } from "../rules.ts";
import type { Steering } from "../steering.ts";
import type { CellTable } from "./cell-table.ts";
import { divideCells, type Normal, shapeOf } from "./mitosis.ts";
import { XmlSteering } from "./xml-steering.ts";

export interface Host {
  readonly state: PottsState;
  readonly tissue: Tissue;
  readonly steering: Steering;
}

/** A typed array that one returns travels as bytes. */
export type Services = Record<string, (...values: never[]) => unknown>;

export type FieldPart = "whole" | "centres";

function siteAt({ state }: Host, place: number): Site {
  const { rowStarts, size } = state.lattice.grid;
  return rowStarts[Math.floor(place / size[0])] + (place % size[0]);
}

function cellServices({ state, tissue }: Host, table: CellTable): Services {
  const { lattice } = state;
  const typeIndex = (id: number): number => lattice.rules.types.findIndex((type) => type.id === id);
  const neighboursOf = (cell: LatticeCell): number[] =>
    [...cell.neighbours()].flatMap(([other, faces]) => [other?.id ?? 0, faces * lattice.grid.faceArea]);
  /** CompuCell3D gives a cell the adhesion molecules of its type once, in the first sweep. */
  const keepDensities = (cell: LatticeCell): void => {
    for (const name of tissue.cellValues) if (name.startsWith("AdhesionFlex.")) cell.set(name, cell.get(name));
  };
  return {
    newCell(type: number) {
      const cell = lattice.cells.add(typeIndex(type));
      table.touch(cell);
      return cell.id;
    },
    /** One that Python made and gave no site. */
    dropCell(id: number) {
      const cell = table.cell(id);
      for (const link of cell.links()) tissue.unlink(link);
      lattice.cells.remove(cell);
      table.touch(cell);
    },
    setType(id: number, type: number) {
      const cell = table.cell(id);
      if (state.step > 0 && cell.typeIndex > 0) keepDensities(cell);
      cell.typeIndex = typeIndex(type);
      lattice.retyped(cell);
      table.touch(cell);
    },
    setCluster(id: number, cluster: number) {
      // CompuCell3D's clusters may be 0, and plugins' may not.
      if (cluster === 0) lattice.cells.setCluster(table.cell(id), 0);
      else tissue.setCluster(table.cell(id), cluster);
      table.touch(table.cell(id));
    },
    divide: (ids: number[], normal: Normal, side: number) =>
      divideCells(
        state,
        table,
        ids.map((id) => table.cell(id)),
        normal,
        side,
      ).map(({ id }) => id),
    shape: (id: number) => shapeOf(table.cell(id), lattice.grid),
    neighbours: (id: number) => neighboursOf(table.cell(id)),
    clusterSurface(id: number) {
      const { cluster } = table.cell(id);
      const borders = tissue.compartments(cluster).flatMap((cell) => [...cell.neighbours()]);
      return lattice.grid.faceArea * sum(borders.map(([other, faces]) => (other?.cluster === cluster ? 0 : faces)));
    },
    allNeighbours: () => lattice.cells.all().map((cell) => [cell.id, neighboursOf(cell)]),
    setParameter(id: number, name: CellParameter, value: number | null) {
      if (value === null) table.unassign(table.cell(id), name);
      else table.cell(id).assign(name, value);
    },
    value: (id: number, name: string) => table.cell(id).get(name),
    setValue: (id: number, name: string, value: number | null) => table.cell(id).set(name, value ?? undefined),
    mediumValue: (name: string) => lattice.rules.cellValues.find((value) => value.name === name)?.byType[0],
  };
}

function siteServices(host: Host, table: CellTable): Services {
  const { tissue, state } = host;
  const { grid } = state.lattice;
  const offsets = new Map<number, Vec3[]>();
  /** The sites within a neighbour order, each with its distance. */
  const around = (site: Site, order: number): [Site, number][] => {
    const steps = offsets.get(order) ?? neighbourhood(grid, { order });
    offsets.set(order, steps);
    const from = grid.position(site);
    return steps.flatMap((step): [Site, number][] => {
      const found = siteNear(from.map((value, axis) => value + step[axis]) as unknown as Vec3);
      return found === undefined ? [] : [[found, Math.hypot(...step)]];
    });
  };
  /** The site whose centre this is. Rows of the hexagonal lattice are shifted by up to half a site along x. */
  const siteNear = (position: Vec3): Site | undefined => {
    const [, y, z] = grid.coordinatesNear(position);
    const row = grid.siteAt([0, y, z]);
    return row === undefined ? undefined : grid.siteAt([Math.round(position[0] - grid.position(row)[0]), y, z]);
  };
  return {
    owners: () => tissue.owners(),
    owner: (place: number) => tissue.cellAt(siteAt(host, place))?.id ?? 0,
    give(id: number, places: number[]) {
      for (const place of places) table.give(siteAt(host, place), id ? table.cell(id) : null);
    },
    sites: (id: number) =>
      table
        .cell(id)
        .sites()
        .map((site) => grid.coordinates(site)),
    boundarySites(id: number, order: number) {
      const cell = table.cell(id);
      const isOuter = (site: Site): boolean => around(site, order).some(([other]) => tissue.cellAt(other) !== cell);
      return cell
        .sites()
        .filter(isOuter)
        .map((site) => grid.coordinates(site));
    },
    sitesAround: (place: number, order: number) =>
      around(siteAt(host, place), order).map(([site, distance]) => [grid.coordinates(site), distance]),
    /** These two go by the hexagonal lattice, whichever the model has. */
    hexagonalPosition,
    hexagonalSite([x, y, z]: Vec3) {
      const layer = Math.round(z / HEXAGONAL_PITCH[2]);
      const row = Math.round((y - hexagonalPosition(0, 0, layer)[1]) / HEXAGONAL_PITCH[1]);
      return [Math.round(x - hexagonalPosition(0, row, layer)[0]), row, layer];
    },
  };
}

function fieldServices(host: Host, table: CellTable): Services {
  const { tissue, state } = host;
  /** They are filled anew for each message. */
  const copies = new Map<string, Float64Array>();
  return {
    /** All its values; or a place and the value there in turn, for the centres of the cells. */
    field(name: string, part: FieldPart) {
      const field = state.fields.named(name);
      if (part === "whole") return copies.set(name, field.toArray(copies.get(name))).get(name);
      const places = table.centrePlaces();
      const pairs = new Float64Array(2 * places.length);
      for (let i = 0; i < places.length; i++) {
        pairs[2 * i] = places[i];
        pairs[2 * i + 1] = field.at(siteAt(host, places[i]));
      }
      return pairs;
    },
    setField: (name: string, values: ArrayBuffer) => tissue.field(name).setAll(new Float64Array(values)),
    concentration: (name: string, place: number) => tissue.field(name).at(siteAt(host, place)),
    setConcentration: (name: string, place: number, value: number) =>
      tissue.field(name).set(siteAt(host, place), value),
    total: (name: string) => tissue.field(name).total(),
    seenBy: (name: string, id: number) => tissue.field(name).seenBy(table.cell(id)),
    secrete: (name: string, id: number, sites: SecretionSites, amount: number) =>
      tissue.field(name).secrete(table.cell(id), amount, sites),
    takeUp: (name: string, id: number, sites: SecretionSites, most: number, share: number) =>
      tissue.field(name).takeUp(table.cell(id), most, share, sites),
    hold(name: string, id: number, _: SecretionSites, value: number) {
      const sites = table.cell(id).sites();
      for (const site of sites) tissue.field(name).set(site, value);
      return value * sites.length;
    },
  };
}

function linkServices({ state, tissue }: Host, table: CellTable): Services {
  const described = ({ id, kind, cells }: Link): unknown => [id, kind, cells[0].id, cells[1]?.id ?? 0];
  const linkOf = (id: number): Link => {
    const link = state.lattice.links.byId.get(id);
    if (link) return link;
    throw new RunError("the link no longer exists", "It has broken, or one of its cells has died.");
  };
  return {
    links: (kind: LinkKind, id: number) =>
      (id ? table.cell(id).links() : tissue.links()).filter((link) => link.kind === kind).map(described),
    link: (kind: LinkKind, id: number, to: number | Vec3, own: Partial<LinkParameters>) =>
      described(tissue.link(table.cell(id), typeof to === "number" ? table.cell(to) : to, { ...own, kind })),
    unlink: (id: number) => tissue.unlink(linkOf(id)),
    linkValue: (id: number, name: keyof LinkParameters | "length" | "anchor") => linkOf(id)[name],
    setLink(id: number, values: Partial<Link>) {
      Object.assign(linkOf(id), values);
    },
  };
}

export function servicesOf(host: Host, table: CellTable): Services {
  const { state, tissue, steering } = host;
  const xml = new XmlSteering(steering, tissue);
  return {
    ...cellServices(host, table),
    ...siteServices(host, table),
    ...fieldServices(host, table),
    ...linkServices(host, table),
    xmlKeys: (id: string) => xml.keys(id),
    readXml: (id: string, key: string) => xml.read(id, key),
    writeXml: (id: string, key: string, text: string) => xml.write(id, key, text),
    get: (name: string) => tissue.get(name),
    set: (name: string, value: number) => tissue.set(name, value),
    /** JSON has no NaN, so null stands for it. */
    report(name: string, step: number, rows: Record<string, number | null>[]) {
      const numbers = rows.map((row) => Object.entries(row).map(([key, value]) => [key, value ?? Number.NaN]));
      state.series.add(name, step, numbers.map(Object.fromEntries));
    },
    warn: (message: string) => warn(message),
    stop: () => tissue.stop(),
  };
}
