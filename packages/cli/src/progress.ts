import { stderrIsTerminal } from "@simpipe/io";
import { log, wantsQuiet } from "./messages.ts";

export interface Progress {
  update(done: number): void;
  stop(): void;
}

/** In seconds. A log gets a line when the time so far has doubled, from the first on, and at least at the last's pace. */
const FIRST_LINE = 10;
const LONGEST_SILENCE = 600;

function duration(seconds: number): string {
  if (seconds < 120) return `${Math.round(seconds)} s`;
  return seconds < 7200 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

/** `now` is in seconds. */
export function loggedProgress(unit: string, total: number | undefined, write = log, now = process.uptime): Progress {
  const start = now();
  let due = FIRST_LINE;
  return {
    update(done) {
      const seconds = now() - start;
      if (seconds < due || done === 0) return;
      due = seconds + Math.min(seconds, LONGEST_SILENCE);
      const rate = `${Number((done / seconds).toPrecision(3))} a second`;
      if (!total) write(`${done} ${unit}, ${rate}`);
      else {
        const left = duration((seconds * (total - done)) / done);
        write(`${done} of ${total} ${unit} (${Math.floor((100 * done) / total)}%), ${rate}, ${left} left`);
      }
    },
    stop: () => {},
  };
}

/** A bar on a terminal, and elsewhere a line now and then. Without a `total` it counts. `unit` is such as "steps". */
export async function showProgress(unit: string, total?: number): Promise<Progress> {
  if (!stderrIsTerminal() || wantsQuiet()) return loggedProgress(unit, total);
  const { SingleBar, Presets } = (await import("cli-progress")).default;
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
