// Kernels in AssemblyScript, for WebAssembly SIMD.

import type { Precision } from "./operations.js";
import { ARGUMENTS } from "./parameters.js";
import type { Dialect, Templates } from "./printer.js";

const TYPES: Templates = { int: "i64", address: "i32", offset: "i32", double: "f64", flag: "bool" };
const AT = "<usize>(@0)";

const ON_SCALARS: Templates = {
  ">>": "<i64>(<i32>$0 >> <i32>$1)",
  // Beyond 32 bits it gives what x86 does.
  whole: "<i64>(abs<f64>($0) < 2147483648.0 ? <i32>$0 : i32.MIN_VALUE)",
  toDouble: "<f64>$0",
  argument: "load<i32>($#)",
  "argument flag": "load<bool>($#)",
  "argument double": "load<f64>($#)",
  result: `store<f64>(${ARGUMENTS}, $0)`,
  load: `load<i32>(${AT}, #0)`,
  "load singles": `load<f32>(${AT}, #0)`,
  "load doubles": `load<f64>(${AT}, #0)`,
  "store ints": `store<i32>(${AT}, <i32>$0, #0)`,
  "store singles": `store<f32>(${AT}, <f32>$0, #0)`,
  "store doubles": `store<f64>(${AT}, $0, #0)`,
  "store bigSingles": `store<u32>(${AT}, bswap<u32>(reinterpret<u32>(<f32>$0)), #0)`,
  "store bigDoubles": `store<u64>(${AT}, bswap<u64>(reinterpret<u64>($0)), #0)`,
  touch: `load<i32>(${AT}, #0)`,
  prefetch: "",
};

const ON_TWO = { "+": "add", "-": "sub", "*": "mul", "/": "div", "<": "lt", "<=": "le", "===": "eq", "!==": "ne" };

function onVectors(precision: Precision): Templates {
  const isSingle = precision === "singles";
  const [floats, integers, bits, places] = isSingle ? ["f32x4", "i32x4", 32, 23] : ["f64x2", "i64x2", 64, 52];
  return {
    ...Object.fromEntries(Object.entries(ON_TWO).map(([code, name]) => [code, `${floats}.${name}($0, $1)`])),
    ...Object.fromEntries(["abs", "sqrt", "floor"].map((name) => [name, `${floats}.${name}($0)`])),
    negative: `${floats}.neg($0)`,
    min: `${floats}.pmin($0, $1)`,
    max: `${floats}.pmax($0, $1)`,
    and: "v128.and($0, $1)",
    or: "v128.or($0, $1)",
    not: "v128.not($0)",
    select: "v128.bitselect($1, $2, $0)",
    unless: "v128.andnot($1, $0)",
    bitSum: `${integers}.add($0, $1)`,
    bitDifference: `${integers}.sub($0, $1)`,
    toExponentBits: `${integers}.shl($0, ${places})`,
    fromExponentBits: `${integers}.shr_u($0, ${places})`,
    splat: `${floats}.splat(<f${bits}>$0)`,
    vector: `${floats}($#)`,
    laneOf: `<f64>${floats}.extract_lane($0, $#)`,
    shuffle: `v128.shuffle<f${bits}>($0, $1, $#)`,
    narrow: "v128.shuffle<f64>(f32x4.demote_f64x2_zero($0), f32x4.demote_f64x2_zero($1), 0, 2)",
    widen: "f64x2.promote_low_f32x4(v128.shuffle<f64>($0, $0, $#, 1))",
    load: `v128.load(${AT}, #0)`,
    "load half": `f64x2.promote_low_f32x4(v128.load64_zero(${AT}, #0))`,
    store: `v128.store(${AT}, $0, #0)`,
    "store half": `v128.store64_lane(${AT}, f32x4.demote_f64x2_zero($0), 0, #0)`,
    loadSplat: `v128.load${bits}_splat(${AT}, #0)`,
    loadEveryPair: `v128.load${isSingle ? "64_splat" : ""}(${AT}, #0)`,
    loadPairs: isSingle ? `v128.load64_lane(<usize>(@1), v128.load64_zero(${AT}, #0), 1, #1)` : `v128.load(${AT}, #0)`,
  };
}

export const ASSEMBLYSCRIPT: Dialect = {
  onScalars: ON_SCALARS,
  onVectors: { singles: onVectors("singles"), doubles: onVectors("doubles") },
  declare: (type, name, value) => `let ${name}: ${TYPES[type] ?? "v128"} = ${value}`,
  toOffset: (int) => `<i32>${int}`,
  isBefore: (type, a, b) => (type === "address" ? `<u32>${a} < <u32>${b}` : `${a} < ${b}`),
  file: (kernels) => [...kernels].map(([name, body]) => `export function ${name}(): void {\n${body}\n}\n`).join("\n"),
};
