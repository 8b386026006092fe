// AssemblyScript: reads rows of short decimal numbers without a branch for each digit. It stops at any other row, which
// is left to Scanner.numbers. That is its reference: a whole number below 10¹⁵, times or over an exact power of ten.

const NEWLINE = 10;
const SPACE = 32;
const PLUS = 43;
const MINUS = 45;
const POINT = 46;
const ZERO = 48;
const LOWER_CASE = 32;
const LETTER_E = 101;
const LARGEST_POWER = 22;
const EACH_BYTE: u64 = u64.MAX_VALUE / 0xff;
const EACH_PAIR: u64 = u64.MAX_VALUE / 0xffff;
const POWERS = memory.data<f64>([
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20,
  1e21, 1e22,
]);
/** Vectors are loaded, because V8 builds a literal one in several instructions each time. */
const LANES = memory.data<i8>([-16, -15, -14, -13, -12, -11, -10, -9, -8, -7, -6, -5, -4, -3, -2, -1], 16);
const WEIGHTS = memory.data<i16>(
  [10, 10, 10, 10, 10, 10, 10, 10, 100, 1, 100, 1, 100, 1, 100, 1, 10000, 1, 10000, 1, 10000, 1, 10000, 1],
  16,
);
const ZEROS = memory.data<u32>([0x30303030]);
const NINES = memory.data<u32>([0x09090909]);
const SPACES = memory.data<u32>([0x20202020]);

function byteAt(at: usize): i32 {
  return load<u8>(at);
}

function skipBlanks(from: usize): usize {
  let at = from;
  while (byteAt(at) <= SPACE && byteAt(at) !== NEWLINE) at++;
  return at;
}

/** The whole number of `count` digits, of which the first `whole` stand before a point. */
function mantissaOf(digits: v128, whole: i32, count: i32): f64 {
  // Flush right, without the point. A negative lane picks zero.
  const lanes = i8x16.add(v128.load(LANES), i8x16.splat(i8(count)));
  const aligned = i8x16.swizzle(digits, i8x16.sub(lanes, i8x16.gt_s(lanes, i8x16.splat(i8(whole - 1)))));
  const firsts = i16x8.shr_u(i16x8.shl(aligned, 8), 8);
  const twos = i16x8.add(i16x8.mul(firsts, v128.load(WEIGHTS)), i16x8.shr_u(aligned, 8));
  const fours = i32x4.dot_i16x8_s(twos, v128.load(WEIGHTS, 16));
  const eights = i32x4.dot_i16x8_s(i16x8.narrow_i32x4_s(fours, fours), v128.load(WEIGHTS, 32));
  return f64(i64(i32x4.extract_lane(eights, 0)) * 100000000 + i64(i32x4.extract_lane(eights, 1)));
}

/** The next field waits only for this, so the arithmetic of several overlaps. */
function fieldEnd(start: usize): usize {
  let at = start;
  let blanks = 0;
  for (; blanks === 0; at += 16) blanks = i8x16.bitmask(i8x16.le_u(v128.load(at), v128.load32_splat(SPACES)));
  return at - 16 + ctz(blanks);
}

/** Stores the number from `start` up to `end`, if it is plain. */
function readNumber(start: usize, end: usize, out: usize): bool {
  const isNegative = byteAt(start) === MINUS;
  const first = start + usize(isNegative);
  const digits = i8x16.sub(v128.load(first), v128.load32_splat(ZEROS));
  const others = ~i8x16.bitmask(i8x16.le_u(digits, v128.load32_splat(NINES)));
  const whole = ctz(others);
  const hasPoint = i32(byteAt(first + whole) === POINT);
  const length = ctz(others & (others - hasPoint));
  const count = length - hasPoint;
  if (count === 0 || length > 15) return false;

  const at = first + length;
  let power = whole - count;
  if (at !== end) {
    if (at + 4 !== end || (byteAt(at) | LOWER_CASE) !== LETTER_E) return false;
    const tens = byteAt(at + 2) - ZERO;
    const ones = byteAt(at + 3) - ZERO;
    if ((byteAt(at + 1) !== MINUS && byteAt(at + 1) !== PLUS) || u32(tens) > 9 || u32(ones) > 9) return false;
    power += select(-1, 1, byteAt(at + 1) === MINUS) * (10 * tens + ones);
    if (abs(power) > LARGEST_POWER) return false;
  }
  const mantissa = inline.always(mantissaOf(digits, whole, count));
  const scale = load<f64>(POWERS + (usize(abs(power)) << 3));
  const size = power > 0 ? mantissa * scale : mantissa / scale;
  store<u64>(out, reinterpret<u64>(size) | (u64(isNegative) << 63));
  return true;
}

/** As `readNumber` for up to eight digits and a point, which fit one register and take half the time. */
function readShortNumber(start: usize, end: usize, out: usize): bool {
  const isNegative = byteAt(start) === MINUS;
  const first = start + usize(isNegative);
  const length = end - first;
  if (length - 1 >= 8) return false;
  // Flush right, with zeros before the first digit. The first character is the lowest byte.
  let digits = (load<u64>(first) ^ (EACH_BYTE * ZERO)) << u64(64 - 8 * length);
  const others = (digits | (digits + EACH_BYTE * (0x80 - 10))) & (EACH_BYTE * 0x80);
  let scale = 1.0;
  if (others) {
    const decimals = usize(clz(others) >> 3);
    if (others & (others - 1) || byteAt(end - 1 - decimals) !== POINT || length === 1) return false;
    const before = (others >> 7) - 1;
    digits = ((digits & before) << 8) | (digits & (~before << 8));
    scale = load<f64>(POWERS + (decimals << 3));
  }
  const twos = (digits * 10 + (digits >> 8)) & (EACH_PAIR * 0xff);
  const fours = twos * 100 + (twos >> 16);
  const size = f64(i32(fours & 0xffff) * 10000 + i32((fours >> 32) & 0xffff)) / scale;
  store<u64>(out, reinterpret<u64>(size) | (u64(isNegative) << 63));
  return true;
}

/** A bit for each field that has been long of late. A branch on each number's own length would often be mispredicted. */
let longFields: u32 = 0;
const ROWS_REMEMBERED = 32;

/** Returns where the next line starts, or 0 if this one is not `width` plain numbers. */
function readRow(start: usize, width: i32, out: usize): usize {
  let at = start;
  for (let field = 0; field < width; field++) {
    const first = inline.always(skipBlanks(at));
    at = inline.always(fieldEnd(first));
    const place = out + (usize(field) << 3);
    if (!(longFields & (1 << field))) {
      if (inline.always(readShortNumber(first, at, place))) continue;
      longFields |= 1 << field;
    }
    if (!inline.always(readNumber(first, at, place))) return 0;
  }
  at = inline.always(skipBlanks(at));
  return byteAt(at) === NEWLINE ? at + 1 : 0;
}

/** Reads up to `most` rows from the whole lines before `end`, and returns how many. `stop` receives where the next starts. */
export function readRows(start: usize, end: usize, width: i32, most: i32, out: usize, stop: usize): i32 {
  let at = start;
  let rows = 0;
  for (; rows < most && at < end; rows++) {
    if (rows % ROWS_REMEMBERED === 0) longFields = 0;
    const next = inline.always(readRow(at, width, out + (usize(rows * width) << 3)));
    if (!next) break;
    at = next;
  }
  store<usize>(stop, at);
  return rows;
}
