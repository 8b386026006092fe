export interface Film {
  /** Each frame as a whole file of the format. */
  readonly stills: AsyncIterable<Buffer>;
  readonly width: number;
  readonly height: number;
  readonly fps: number;
}
