// Cell sorting by the letter of the rules, on typed arrays: the yardstick of bench/potts.ts.
// Its argument is a SortingModel as JSON. It prints the last state's stats.
export interface SortingModel {
  /** The lattice's sites along x, y and z. */
  size: number[];
  /** Of the starting blob, which is made of cubes `width` sites wide. */
  radius: number;
  width: number;
  steps: number;
  temperature: number;
  targetVolume: number;
  lambdaVolume: number;
  /** The contact energy of each pair of types. Type 0 is the medium. */
  contact: number[][];
}

const model: SortingModel = JSON.parse(process.argv[2]);
const { size, radius, width, steps, temperature, targetVolume, lambdaVolume, contact } = model;
const [nx, ny, nz] = size;
const sites = nx * ny * nz;
const J = Float64Array.from(contact.flat());

/** Neighbour order 2: 8 sites in 2D and 18 in 3D. */
const near: number[][] = [];
for (const z of nz > 1 ? [-1, 0, 1] : [0]) {
  for (const y of [-1, 0, 1])
    for (const x of [-1, 0, 1]) if ([1, 2].includes(x * x + y * y + z * z)) near.push([x, y, z]);
}
const [dx, dy, dz] = [0, 1, 2].map((axis) => Int32Array.from(near, (step) => step[axis]));

const owner = new Int32Array(sites);
const types = [0];
function placeCube(x0: number, y0: number, z0: number): void {
  types.push(Math.random() < 0.5 ? 1 : 2);
  for (let z = z0; z < Math.min(z0 + width, nz); z++) {
    for (let y = y0; y < y0 + width; y++)
      owner.fill(types.length - 1, x0 + nx * (y + ny * z), x0 + width + nx * (y + ny * z));
  }
}
for (let z = 0; z < nz; z += width) {
  for (let y = 0; y < ny; y += width) {
    for (let x = 0; x < nx; x += width) {
      if (Math.hypot(x - (nx >> 1), y - (ny >> 1), z - (nz >> 1)) < radius) placeCube(x, y, z);
    }
  }
}
const type = Uint8Array.from(types);
const volume = new Int32Array(type.length);
for (const cell of owner) volume[cell]++;

function inside(x: number, y: number, z: number): boolean {
  return x >= 0 && x < nx && y >= 0 && y < ny && z >= 0 && z < nz;
}

function energyChange(x: number, y: number, z: number, a: number, b: number): number {
  let change = 0;
  for (let k = 0; k < dx.length; k++) {
    if (!inside(x + dx[k], y + dy[k], z + dz[k])) continue;
    const c = owner[x + dx[k] + nx * (y + dy[k] + ny * (z + dz[k]))];
    if (c !== a) change += J[3 * type[a] + type[c]];
    if (c !== b) change -= J[3 * type[b] + type[c]];
  }
  if (a !== 0) change += lambdaVolume * (1 + 2 * (volume[a] - targetVolume));
  if (b !== 0) change += lambdaVolume * (1 - 2 * (volume[b] - targetVolume));
  return change;
}

function sweep(): void {
  for (let attempt = 0; attempt < sites; attempt++) {
    const sx = (Math.random() * nx) | 0;
    const sy = (Math.random() * ny) | 0;
    const sz = nz > 1 ? (Math.random() * nz) | 0 : 0;
    const k = (Math.random() * dx.length) | 0;
    const x = sx + dx[k];
    const y = sy + dy[k];
    const z = sz + dz[k];
    if (!inside(x, y, z)) continue;
    const target = x + nx * (y + ny * z);
    const a = owner[sx + nx * (sy + ny * sz)];
    const b = owner[target];
    if (a === b) continue;
    const change = energyChange(x, y, z, a, b);
    if (change > 0 && Math.random() >= Math.exp(-change / temperature)) continue;
    owner[target] = a;
    volume[a]++;
    volume[b]--;
  }
}

for (let step = 0; step < steps; step++) sweep();

const cells = volume.subarray(1).filter(Boolean).length;
console.log(JSON.stringify({ stats: { cells, meanVolume: (sites - volume[0]) / cells } }));
