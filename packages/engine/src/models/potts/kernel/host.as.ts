// AssemblyScript: the calls back into JavaScript.

/** ΔE of the terms that are written in JavaScript. */
export declare function hostEnergy(source: i32, target: i32, gainer: i32, loser: i32): f64;

/** Follows a copy, if there are watchers or the loser has no site left. */
export declare function hostCopied(source: i32, target: i32, gainer: i32, loser: i32): void;

/** ΔE of all the terms. With steppers it is taken term by term, so that they can be told. */
export declare function hostWeigh(source: i32, target: i32, gainer: i32, loser: i32): f64;

/** Follows the attempt that was last weighed. */
export declare function hostAttempted(accepted: bool): void;

/** P by the XML's CustomAcceptanceFunction. */
export declare function hostProbability(temperature: f64, change: f64): f64;

/** A link's energy by the XML's LinkConstituentLaw. */
export declare function hostLinkLaw(lambda: f64, length: f64, target: f64): f64;

export declare function hostLink(slot: i32, partner: i32, kind: i32): void;

/** `entry` counts the links in the block of `slot`. */
export declare function hostUnlink(slot: i32, entry: i32): void;
