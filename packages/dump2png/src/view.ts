import type { Given } from "@simpipe/cli";
import type { Frame, Header, Options, Quaternion } from "@simpipe/core";
import type { Area, Canvas, Color, ColorChoice, Key } from "./draw/index.ts";

/** The frames that a view is about to draw. Each call is a new pass over them, even if they came from a pipe. */
export interface FrameSource {
  /** For messages: the path, or "stdin". */
  readonly name: string;
  readonly header: Header;
  /** The first that will be drawn. */
  readonly first: Frame;
  /** Those that will be drawn: one for a still, all for a film. */
  frames(): AsyncIterable<Frame>;
  /** The whole trajectory, drawn or not. Only for a view that declares `needsHistory`. */
  history(): AsyncIterable<Frame>;
}

/** The choices that several views have in common. A view lists those that it heeds in `uses`. */
export interface ViewSettings extends ColorChoice {
  readonly selection?: string;
  /** What to colour by. */
  readonly color?: string;
  /** Turns the world into the camera's frame. */
  readonly camera?: Quaternion;
  readonly zoom?: number;
}

/** A view that has looked through the frames, and has fixed its camera and its colours. */
export interface Painter {
  /** Width over height of what it draws. The picture takes this shape, unless the user gives both sides. */
  readonly aspect: number;
  /** Colour bars and legends, which are drawn beside `area`. */
  readonly keys?: readonly Key[];
  /** Absent: white. The user's choice wins. */
  readonly background?: Color;
  /** Draws into `area`, which is the same for every frame. Returns the pixels per unit of length, for the scale bar. */
  draw(frame: Frame, canvas: Canvas, area: Area): number | undefined;
}

/** A way to picture frames. It joins the list in views/index.ts. */
export interface View<Own extends Options = Options> {
  readonly name: string;
  readonly summary: string;
  /** The model whose dumps it draws; the first view of a model is its default. Absent: it draws any. */
  readonly model?: string;
  readonly uses: readonly (keyof ViewSettings)[];
  /** Its own flags. They have no `default`, so that one given to the wrong view can be refused. */
  readonly options: Own;
  /** It must see the whole trajectory even to draw one frame. */
  needsHistory?(own: Given<Own>): boolean;
  prepare(source: FrameSource, settings: ViewSettings, own: Given<Own>): Promise<Painter>;
}

/** Gives `prepare` the types of the view's own flags. */
export function defineView<const Own extends Options>(view: View<Own>): View {
  return view as View;
}
