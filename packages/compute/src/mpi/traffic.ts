const OPERATIONS = ["sum", "max", "allGather", "reduceScatter", "gather", "broadcast"] as const;
export type Operation = (typeof OPERATIONS)[number];

/** The calls that one rank has made, and the bytes that it has had to send to others for them. */
export type Traffic = Record<Operation, { calls: number; bytes: number }>;

export function noTraffic(): Traffic {
  return Object.fromEntries(OPERATIONS.map((operation) => [operation, { calls: 0, bytes: 0 }])) as Traffic;
}

/** A CSV table with a row for each rank and operation. */
export function trafficTable(ranks: readonly Traffic[]): string {
  const rows = ranks.flatMap((traffic, rank) =>
    OPERATIONS.map((operation) => [rank, operation, traffic[operation].calls, Math.round(traffic[operation].bytes)]),
  );
  return ["rank,operation,calls,bytes", ...rows, ""].join("\n");
}
