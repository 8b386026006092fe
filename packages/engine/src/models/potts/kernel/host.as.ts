// AssemblyScript: the calls back into JavaScript.

/** ΔE of the terms that are written in JavaScript. */
export declare function hostEnergy(source: i32, target: i32, gainer: i32, loser: i32): f64;

/** Follows a copy, if there are watchers or the loser has no site left. */
export declare function hostCopied(source: i32, target: i32, gainer: i32, loser: i32): void;
