// The system's MPI library, through koffi. MPI fixes the functions but not the constants, so each family has its own.
import { RunError } from "@simpipe/core";
import koffi, { type IKoffiLib } from "koffi";
import type { Family } from "./launcher.ts";
import { libraryFiles } from "./library-files.ts";

/** koffi runs C on a stack of its own. MPI libraries expect the usual size. */
const STACK_BYTES = 8 << 20;

/** The functions that we call, with their parameters. `handle` is a communicator, a type or an operation. */
const SIGNATURES = {
  Init_thread: "void* void* int void*",
  Finalize: "",
  Abort: "handle int",
  Comm_rank: "handle void*",
  Comm_size: "handle void*",
  Comm_split: "handle int int void*",
  Barrier: "handle",
  Allreduce: "intptr_t void* int handle handle handle",
  Allgatherv: "intptr_t int handle void* void* void* handle handle",
  Alltoallv: "void* void* void* handle void* void* void* handle handle",
  Bcast: "void* int handle int handle",
  Send: "void* int handle int int handle",
  Isend: "void* int handle int int handle void*",
  Recv: "void* int handle int int handle intptr_t",
  Iprobe: "int int handle void* intptr_t",
} as const;

interface Constants {
  readonly family: Family;
  readonly COMM_WORLD: number;
  readonly BYTE: number;
  readonly DOUBLE: number;
  readonly SUM: number;
  readonly MAX: number;
  readonly IN_PLACE: number;
  readonly ANY_SOURCE: number;
  readonly STATUS_IGNORE: number;
}

/** A typed array is passed as the address of its data, without a copy. MPI's default handler ends the job on a fault. */
type MpiFunction = (...args: (number | ArrayBufferView | null)[]) => void;
export type Mpi = Constants & Readonly<Record<keyof typeof SIGNATURES, MpiFunction>>;

/** The MPICH ABI, which Intel MPI, MVAPICH and Cray MPICH share. Handles are 32-bit numbers. */
const MPICH_CONSTANTS: Constants = {
  family: "MPICH",
  COMM_WORLD: 0x44000000,
  BYTE: 0x4c00010d,
  DOUBLE: 0x4c00080b,
  SUM: 0x58000003,
  MAX: 0x58000001,
  IN_PLACE: -1,
  ANY_SOURCE: -2,
  STATUS_IGNORE: 1,
};

/** Open MPI's handles are the addresses of its variables. Undefined for another library. */
function openMpiConstants(library: IKoffiLib): Constants | undefined {
  const address = (name: string): number => Number(koffi.address(library.symbol(`ompi_mpi_${name}`, "char")));
  try {
    return {
      family: "Open MPI",
      COMM_WORLD: address("comm_world"),
      BYTE: address("byte"),
      DOUBLE: address("double"),
      SUM: address("op_sum"),
      MAX: address("op_max"),
      IN_PLACE: 1,
      ANY_SOURCE: -1,
      STATUS_IGNORE: 0,
    };
  } catch {
    return undefined;
  }
}

function bind(library: IKoffiLib): Mpi {
  const openMpi = openMpiConstants(library);
  const handle = openMpi ? "uintptr_t" : "uint32_t";
  const functions = Object.entries(SIGNATURES).map(([name, parameters]) => {
    const types = parameters.replaceAll("handle", handle).split(" ").filter(Boolean);
    return [name, library.func(`MPI_${name}`, "int", types)];
  });
  return { ...(openMpi ?? MPICH_CONSTANTS), ...Object.fromEntries(functions) };
}

/** The library that SIMPIPE_MPI_LIBRARY names, or else the first of these families that the system finds. */
export function loadMpi(families: readonly Family[]): Mpi {
  koffi.config({ ...koffi.config(), sync_stack_size: STACK_BYTES });
  const named = process.env.SIMPIPE_MPI_LIBRARY;
  const files = named ? [named] : libraryFiles(families);
  const reasons: string[] = [];
  for (const file of files) {
    try {
      // Open MPI's plugins look its symbols up in the global scope.
      return bind(koffi.load(file, { global: true }));
    } catch (error) {
      reasons.push((error as Error).message);
    }
  }
  throw new RunError(
    `this is an MPI launch, but ${files.join(" or ")} could not be loaded (${reasons[0]})`,
    "Load your MPI module, or name the library's file in SIMPIPE_MPI_LIBRARY.",
  );
}

/** What a function writes through its last parameter: an int or a handle. */
export function written(call: (result: BigUint64Array) => void): number {
  const result = new BigUint64Array(1);
  call(result);
  return Number(result[0]);
}
