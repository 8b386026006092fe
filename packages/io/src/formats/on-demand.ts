/** A reader or writer whose code is loaded when it is first called. A command lists every format, and uses one or two. */
export function onDemand<Given extends unknown[], Result>(
  load: () => Promise<(...given: Given) => Result | Promise<Result>>,
): (...given: Given) => Promise<Result> {
  return async (...given) => (await load())(...given);
}
