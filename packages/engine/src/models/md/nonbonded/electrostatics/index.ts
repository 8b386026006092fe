import { ewald, particleMeshEwald } from "./ewald.ts";
import type { ElectrostaticMethod } from "./method.ts";
import { reactionField, shiftedReactionField } from "./reaction-field.ts";
import { hard, shiftedForce, shiftedPotential, taylorShifted } from "./truncated.ts";

export const ELECTROSTATIC_METHODS: readonly ElectrostaticMethod[] = [
  hard,
  shiftedPotential,
  shiftedForce,
  taylorShifted,
  ewald,
  particleMeshEwald,
  reactionField,
  shiftedReactionField,
];
