// Kernels in C, for AVX2 and AVX-512. addon.c includes the file, and makes it a Node-API addon.

import { tabulate } from "../base/arrays.js";
import type { Precision } from "./operations.js";
import { ARGUMENTS } from "./parameters.js";
import type { Dialect, Templates } from "./printer.js";

const at = (type: string, place = 0): string => `(${type} *)(@${place} + #${place})`;
const bigEndian = (float: string, bits: number): string =>
  `*${at(`uint${bits}_t`)} = __builtin_bswap${bits}((union { ${float} x; uint${bits}_t bits; }){$0}.bits)`;

const ON_SCALARS: Templates = {
  ">>": "(int32_t)$0 >> ($1 & 31)",
  whole: "_mm_cvttsd_si32(_mm_set_sd($0))",
  toDouble: "$0",
  argument: "*(int32_t *)(memory + $#)",
  "argument double": "*(double *)(memory + $#)",
  "argument address": "memory + *(uint32_t *)(memory + $#)",
  result: `*(double *)(memory + ${ARGUMENTS}) = $0`,
  "load views": `memory + *${at("int64_t")}`,
  "load ints": `*${at("int32_t")}`,
  "load singles": `*${at("float")}`,
  "load doubles": `*${at("double")}`,
  "store ints": `*${at("int32_t")} = $0`,
  "store singles": `*${at("float")} = $0`,
  "store doubles": `*${at("double")} = $0`,
  "store bigSingles": bigEndian("float", 32),
  "store bigDoubles": bigEndian("double", 64),
  touch: "",
  prefetch: `__builtin_prefetch(${at("char")})`,
};

const PREDICATES = { "<": "LT_OQ", "<=": "LE_OQ", "===": "EQ_OQ", "!==": "NEQ_UQ" };

function onVectors(size: number, precision: Precision): Templates {
  const [isWide, isSingle, mm] = [size === 512, precision === "singles", `_mm${size}`];
  const [p, float, bits, places] = isSingle ? ["ps", "float", 32, 23] : ["pd", "double", 64, 52];
  const [vector, integers, ofHalf] = [`__m${size}${isSingle ? "" : "d"}`, `__m${size}i`, isWide ? "_mm256" : "_mm"];
  const comparison = (predicate: string): string => `${mm}_cmp_${p}${isWide ? "_mask" : ""}($0, $1, _CMP_${predicate})`;
  const pairs = tabulate(size / 2 / bits, (i) =>
    isSingle ? `*${at("double", i)}` : `_mm_loadu_pd(${at("double", i)})`,
  );
  const withPair = (all: string, pair: string, i: number): string =>
    i > 0 ? `${mm}_insert${isWide ? "f64x2" : "f128_pd"}(${all}, ${pair}, ${i})` : `${mm}_castpd128_pd${size}(${pair})`;
  const everyPair = isWide ? `${mm}_broadcast_f64x2(${pairs[0]})` : `${mm}_broadcast_pd(${at("__m128d")})`;
  const halfOfSingles = isWide ? "f32x8" : "f128_ps";
  return {
    ...Object.fromEntries(Object.entries(PREDICATES).map(([code, predicate]) => [code, comparison(predicate)])),
    and: isWide ? "$0 & $1" : `${mm}_and_${p}($0, $1)`,
    or: isWide ? "$0 | $1" : `${mm}_or_${p}($0, $1)`,
    not: isWide ? "~$0" : `(${vector})~(${integers})$0`,
    select: isWide ? `${mm}_mask_blend_${p}($0, $2, $1)` : `${mm}_blendv_${p}($2, $1, $0)`,
    unless: isWide ? `${mm}_maskz_mov_${p}(~$0, $1)` : `${mm}_andnot_${p}($0, $1)`,
    min: `${mm}_min_${p}($1, $0)`,
    max: `${mm}_max_${p}($1, $0)`,
    abs: `${mm}_andnot_${p}(${mm}_set1_${p}(-0.0), $0)`,
    sqrt: `${mm}_sqrt_${p}($0)`,
    floor: isWide ? `${mm}_roundscale_${p}($0, _MM_FROUND_FLOOR)` : `${mm}_floor_${p}($0)`,
    bitSum: `(${vector})${mm}_add_epi${bits}((${integers})$0, (${integers})$1)`,
    bitDifference: `(${vector})${mm}_sub_epi${bits}((${integers})$0, (${integers})$1)`,
    toExponentBits: `(${vector})${mm}_slli_epi${bits}((${integers})$0, ${places})`,
    fromExponentBits: `(${vector})${mm}_srli_epi${bits}((${integers})$0, ${places})`,
    splat: `${mm}_set1_${p}($0)`,
    vector: "{$#}",
    laneOf: "$0[$#]",
    shuffle: `SHUFFLE(${isSingle ? "int" : "long long"}, $0, $1, $#)`,
    narrow: `${mm}_insert${halfOfSingles}(${mm}_castps${size / 2}_ps${size}(${mm}_cvtpd_ps($0)), ${mm}_cvtpd_ps($1), 1)`,
    widen: `${mm}_cvtps_pd(${mm}_extract${isWide ? "f32x8_ps" : "f128_ps"}($0, $#))`,
    load: `${mm}_loadu_${p}(${at(float)})`,
    "load half": `${mm}_cvtps_pd(${ofHalf}_loadu_ps(${at("float")}))`,
    store: `${mm}_storeu_${p}(${at(float)}, $0)`,
    "store half": `${ofHalf}_storeu_ps(${at("float")}, ${mm}_cvtpd_ps($0))`,
    loadSplat: `${mm}_set1_${p}(*${at(float)})`,
    // A pair of singles moves as one double.
    loadEveryPair: isSingle ? `(${vector})${mm}_set1_pd(${pairs[0]})` : everyPair,
    loadPairs: isSingle ? `(${vector})(__m${size}d){${pairs}}` : pairs.reduce(withPair, ""),
  };
}

export function cDialect(vectorBytes: number): Dialect {
  const [size, isWide] = [8 * vectorBytes, vectorBytes === 64];
  const [singles, doubles] = [`__m${size}`, `__m${size}d`];
  const [singlesMask, doublesMask] = isWide ? ["__mmask16", "__mmask8"] : [singles, doubles];
  const types: Templates = { address: "char *", double: "double", singles, doubles, singlesMask, doublesMask };
  const target = `__attribute__((target("${isWide ? "avx512f,avx512dq" : "avx2"}")))`;
  return {
    onScalars: ON_SCALARS,
    onVectors: { singles: onVectors(size, "singles"), doubles: onVectors(size, "doubles") },
    declare: (type, name, value) => `${types[type] ?? "int64_t"} ${name} = ${value}`,
    toOffset: String,
    isBefore: (_, a, b) => `${a} < ${b}`,
    file: (kernels) =>
      [
        `#define VECTOR_BYTES ${vectorBytes}`,
        `#define EACH_KERNEL(X) ${[...kernels.keys()].map((name) => `X(${name})`).join(" ")}`,
        ...[...kernels].map(([name, body]) => `${target}\nstatic void ${name}(char *memory) {\n${body}\n}`),
      ].join("\n\n"),
  };
}
