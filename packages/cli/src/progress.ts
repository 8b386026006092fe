export interface Progress {
  update(done: number): void;
  stop(): void;
}

const SILENT: Progress = { update: () => {}, stop: () => {} };

/** A bar with the rate and the time left, on a terminal only. Without a `total` it counts. `unit` is such as "steps". */
export async function showProgress(unit: string, total?: number): Promise<Progress> {
  if (!process.stderr.isTTY) return SILENT;
  const { SingleBar, Presets } = await import("cli-progress");
  const counted = `{value} ${unit}, {rate} a second`;
  const format = total ? `{bar} {percentage}%  ${counted}, {eta_formatted} left` : counted;
  const bar = new SingleBar({ format, barsize: 24, clearOnComplete: true, etaBuffer: 50 }, Presets.shades_classic);
  const start = performance.now();
  bar.start(total ?? Number.MAX_SAFE_INTEGER, 0, { rate: 0 });
  return {
    update: (done) => bar.update(done, { rate: Number(((1000 * done) / (performance.now() - start)).toPrecision(3)) }),
    stop: () => bar.stop(),
  };
}
