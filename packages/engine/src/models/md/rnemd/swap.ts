// Müller-Plathe's swap (1997, 1999). The object with the most of the quantity in the region that gives, and that with the
// least in the other, collide elastically. For equal masses that swaps their velocities.
import {
  AMU_A2_PER_FS2_PER_KCAL,
  dot,
  InputError,
  scale,
  UNIT_VECTORS,
  type Vec3,
  vectorAt,
  ZERO,
} from "@simpipe/core";
import { placeOf } from "../settings.ts";
import { spinEnergy } from "../system/kinds.ts";
import type { System } from "../system/system.ts";
import { type Amounts, NOTHING } from "./amounts.ts";
import type { ExchangeSetup, Method } from "./method.ts";

interface Partner {
  /** Absent on the ranks that do not own it. */
  readonly object?: number;
  readonly kind: number;
  readonly mass: number;
  readonly velocity: Vec3;
  readonly angularMomentum: Vec3;
}

function partnerAt({ objects }: System, object: number): Partner {
  const { kind, mass, velocity, angularMomentum } = objects;
  const spin = angularMomentum.length > 0 ? vectorAt(angularMomentum, object) : ZERO;
  return {
    object,
    kind: kind[object],
    mass: mass[object],
    velocity: vectorAt(velocity, object),
    angularMomentum: spin,
  };
}

/** The member of any rank with the highest score. */
function best(system: System, members: readonly number[], score: (partner: Partner) => number): Partner {
  const { world } = system;
  const scores = members.map((object) => score(partnerAt(system, object)));
  const highest = scores.reduce((most, each) => Math.max(most, each), -Infinity);
  const all = new Float64Array(world.size);
  world.allGather(Float64Array.of(highest), all, new Array(world.size).fill(1));
  const isOwn = all.indexOf(Math.max(...all)) === world.rank;
  const own = isOwn ? partnerAt(system, members[scores.indexOf(highest)]) : undefined;
  const values = own
    ? Float64Array.of(...own.velocity, ...own.angularMomentum, own.kind, own.mass)
    : new Float64Array(8);
  world.sum(values);
  const [kind, mass] = values.subarray(6);
  return { object: own?.object, kind, mass, velocity: vectorAt(values, 0), angularMomentum: vectorAt(values, 1) };
}

/** `own` after the collision, which acts along `axis` or else in all directions. Like objects also swap their spins. */
function collided(own: Partner, other: Partner, axis?: number): Partner {
  const velocity = own.velocity.map((speed, k) => {
    const common = (own.mass * speed + other.mass * other.velocity[k]) / (own.mass + other.mass);
    return axis === undefined || axis === k ? 2 * common - speed : speed;
  });
  const { angularMomentum } = axis === undefined && own.kind === other.kind ? other : own;
  return { ...own, velocity: vectorAt(velocity, 0), angularMomentum };
}

function store({ objects }: System, { object, velocity, angularMomentum }: Partner): void {
  if (object === undefined) return;
  objects.velocity.set(velocity, 3 * object);
  if (objects.angularMomentum.length > 0) objects.angularMomentum.set(angularMomentum, 3 * object);
}

/** A swap moves what it happens to, so one is made only while the flux is behind its target. */
function exchange({ system, regions }: ExchangeSetup, asked: Amounts, owed: Amounts): Amounts | string {
  const driven = asked.momentum.findIndex((part) => part !== 0);
  const axis = driven < 0 ? undefined : driven;
  const part = ({ energy, momentum }: Amounts): number => (axis === undefined ? energy : momentum[axis]);
  const direction = Math.sign(part(asked));
  if (direction * part(owed) <= 0) return NOTHING;
  const quantity = ({ kind, mass, velocity, angularMomentum }: Partner): number =>
    axis === undefined
      ? ((mass * dot(velocity, velocity)) / 2 + spinEnergy(system.kinds[kind], angularMomentum)) /
        AMU_A2_PER_FS2_PER_KCAL
      : mass * velocity[axis];
  const a = best(system, regions.members.A, (partner) => -direction * quantity(partner));
  const b = best(system, regions.members.B, (partner) => direction * quantity(partner));
  const gain = quantity(collided(a, b, axis)) - quantity(a);
  if (!(direction * gain > 0)) return "no swap moves it in that direction";
  store(system, collided(a, b, axis));
  store(system, collided(b, a, axis));
  return axis === undefined ? { ...NOTHING, energy: gain } : { ...NOTHING, momentum: scale(UNIT_VECTORS[axis], gain) };
}

export const swap: Method = {
  fluxTypes: /^(KE|P[xyz])$/,
  expectedShare: 0.9,
  remedy: 'One swap moves a few kT at most: use a shorter exchangeTime, a smaller flux, or method = "VSS".',
  create(setup) {
    if (setup.motion.rattle) {
      const problem = "a swap of velocities would break the fixed distances";
      throw new InputError(placeOf(setup.block, "method"), problem, 'Use method = "VSS".');
    }
    return { exchange: (asked, owed) => exchange(setup, asked, owed) };
  },
};
