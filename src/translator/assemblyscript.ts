// Kernels in AssemblyScript, for WebAssembly SIMD.

import { ARGUMENTS, type Place, type Target } from "./target.js";
import { type Kind, unsupported } from "./values.js";

const TYPES: Readonly<Record<Kind, string>> = {
  int: "i32",
  address: "i32",
  real: "f64",
  flag: "bool",
  lanes: "v128",
  mask: "v128",
};

const call =
  (name: string) =>
  (...operands: string[]): string =>
    `${name}(${operands.join(", ")})`;

/** An instruction can add a constant to its address, but not a negative one. */
function at([address, bytes]: Place, ...value: string[]): string {
  return (bytes < 0 ? [`<usize>(${address} - ${-bytes})`, ...value] : [`<usize>(${address})`, ...value, bytes]).join(
    ", ",
  );
}

export const ASSEMBLYSCRIPT: Target = {
  width: 2,
  registers: 16,
  operations: {
    "+": call("f64x2.add"),
    "-": call("f64x2.sub"),
    "*": call("f64x2.mul"),
    "/": call("f64x2.div"),
    "<": call("f64x2.lt"),
    negative: call("f64x2.neg"),
    splat: call("f64x2.splat"),
    select: (mask, a, b) => `v128.bitselect(${a}, ${b}, ${mask})`,
    unless: (mask, x) => `v128.andnot(${x}, ${mask})`,
    min: call("f64x2.pmin"),
    max: call("f64x2.pmax"),
    abs: call("f64x2.abs"),
    sqrt: call("f64x2.sqrt"),
    floor: call("f64x2.floor"),
    whole: (x) => `<i32>${x}`,
    real: (x) => `<f64>${x}`,
    bitSum: call("i64x2.add"),
    bitDifference: call("i64x2.sub"),
    toExponentBits: (x) => `i64x2.shl(${x}, 52)`,
    fromExponentBits: (x) => `i64x2.shr_u(${x}, 52)`,
    laneOf: call("f64x2.extract_lane"),
    swapped: (x) => `v128.shuffle<f64>(${x}, ${x}, 1, 0)`,
    firsts: (a, b) => `v128.shuffle<f64>(${a}, ${b}, 0, 2)`,
    seconds: (a, b) => `v128.shuffle<f64>(${a}, ${b}, 1, 3)`,
    evenPairs: (a) => a,
    oddPairs: (_, b) => b,
  },
  declare: (kind, name, value) => `let ${name}: ${TYPES[kind]} = ${value}`,
  argument: (kind, bytes) => `load<${TYPES[kind]}>(${bytes})`,
  isBefore: (kind, a, b) => (kind === "address" ? `<u32>${a} < <u32>${b}` : `${a} < ${b}`),
  result: (value) => `store<f64>(${ARGUMENTS}, ${value})`,
  load: (element, place) => `load<${element === "doubles" ? "f64" : "i32"}>(${at(place)})`,
  store(element, place, value) {
    if (element === "bigSingles") return `store<u32>(${at(place, `bswap<u32>(reinterpret<u32>(<f32>${value}))`)})`;
    if (element === "bigDoubles") return `store<u64>(${at(place, `bswap<u64>(reinterpret<u64>(${value}))`)})`;
    if (element === "views") unsupported("a list of views cannot be written");
    return `store<${element === "doubles" ? "f64" : "i32"}>(${at(place, value)})`;
  },
  loadLanes: (place) => `v128.load(${at(place)})`,
  storeLanes: (place, value) => `v128.store(${at(place, value)})`,
  loadSplat: (place) => `v128.load64_splat(${at(place)})`,
  loadEveryPair: (place) => `v128.load(${at(place)})`,
  loadPairs: ([place]) => `v128.load(${at(place)})`,
  touch: (place) => `load<i32>(${at(place)})`,
  prefetch: () => "",
  file: (kernels) => [...kernels].map(([name, body]) => `export function ${name}(): void {\n${body}\n}\n`).join("\n"),
};
