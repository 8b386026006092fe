export { wear } from "./damage.as";
export { forces, linearize, respond } from "./forces.as";
export { combine, divide, dot, largest, normalize } from "./vectors.as";
