// The part of AssemblyScript that the *.kernel.ts files use. With it TypeScript checks the kernels too,
// and each caller takes a kernel's signature from the kernel itself.

type bool = boolean;
type i32 = number;
type u8 = number;
type f64 = number;
/** An address in the rank's memory, or a size in bytes. */
type usize = number;
interface v128 {
  readonly bits: 128;
}

declare function load<T>(address: usize, offset?: usize): T;
declare function store<T>(address: usize, value: T): void;
declare const memory: {
  fill(address: usize, byte: i32, count: usize): void;
  copy(target: usize, source: usize, count: usize): void;
};
declare const inline: { always<T>(call: T): T };

declare function f64x2(first: f64, second: f64): v128;

declare namespace v128 {
  function load(address: usize, offset?: usize): v128;
  function load64_splat(address: usize, offset?: usize): v128;
  function store(address: usize, value: v128, offset?: usize): void;
  function store64_lane(address: usize, value: v128, lane: 0 | 1): void;
  function shuffle<_Lane>(a: v128, b: v128, ...lanes: number[]): v128;
  function or(a: v128, b: v128): v128;
  function andnot(a: v128, b: v128): v128;
  function any_true(a: v128): bool;
}

declare namespace f64x2 {
  function splat(x: f64): v128;
  function extract_lane(a: v128, lane: 0 | 1): f64;
  function add(a: v128, b: v128): v128;
  function sub(a: v128, b: v128): v128;
  function mul(a: v128, b: v128): v128;
  function div(a: v128, b: v128): v128;
  function pmax(a: v128, b: v128): v128;
  function pmin(a: v128, b: v128): v128;
  function lt(a: v128, b: v128): v128;
  function abs(a: v128): v128;
  function neg(a: v128): v128;
  function floor(a: v128): v128;
}

declare namespace f32x4 {
  function demote_f64x2_zero(a: v128): v128;
}

declare namespace i64x2 {
  function add(a: v128, b: v128): v128;
  function sub(a: v128, b: v128): v128;
  function shl(a: v128, bits: i32): v128;
  function shr_s(a: v128, bits: i32): v128;
}

declare namespace i32x4 {
  function trunc_sat_f64x2_s_zero(a: v128): v128;
}
