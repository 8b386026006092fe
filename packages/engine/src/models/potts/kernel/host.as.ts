// AssemblyScript: the calls back into JavaScript.

/** ΔE of the terms that are written in JavaScript. */
export declare function hostEnergy(source: i32, target: i32, gainer: i32, loser: i32): f64;

/** Follows a copy, if there are watchers or the loser has no site left. */
export declare function hostCopied(source: i32, target: i32, gainer: i32, loser: i32): void;

/** ΔE of all the terms. With steppers it is taken term by term, so that they can be told. */
export declare function hostWeigh(source: i32, target: i32, gainer: i32, loser: i32): f64;

/** Follows the attempt that was last weighed. */
export declare function hostAttempted(accepted: bool): void;
