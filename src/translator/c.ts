// Kernels in C, for AVX2 and AVX-512. addon.c includes the file, and makes it a Node-API addon.

import { ARGUMENTS, type Place, type Target } from "./target.js";
import { type Element, type Kind, unsupported } from "./values.js";

const pointer = (type: string, [address, bytes]: Place): string => `(${type} *)(${address} + ${bytes})`;
const infix =
  (operator: string) =>
  (a: string, b: string): string =>
    `${a} ${operator} ${b}`;

function store(element: Element, place: Place, value: string): string {
  if (element === "bigSingles")
    return `*${pointer("uint32_t", place)} = __builtin_bswap32((union { float x; uint32_t bits; }){${value}}.bits)`;
  if (element === "bigDoubles")
    return `*${pointer("uint64_t", place)} = __builtin_bswap64((union { double x; uint64_t bits; }){${value}}.bits)`;
  if (element === "views") unsupported("a list of views cannot be written");
  return `*${pointer(element === "doubles" ? "double" : "int32_t", place)} = ${value}`;
}

export function cTarget(width: 4 | 8): Target {
  const [bits, isWide] = [64 * width, width === 8];
  const [vector, integers] = [`__m${bits}d`, `__m${bits}i`];
  const types: Record<Kind, string> = {
    int: "int64_t",
    address: "char *",
    real: "double",
    flag: "int",
    lanes: vector,
    mask: isWide ? "__mmask8" : vector,
  };
  const call =
    (name: string) =>
    (...operands: string[]): string =>
      `_mm${bits}_${name}(${operands.join(", ")})`;
  const onBits = (name: string, ...operands: string[]): string => `(${vector})${call(name)(...operands)}`;
  const asBits = (x: string): string => `(${integers})${x}`;
  const pair = (place: Place): string => `_mm_loadu_pd(${pointer("double", place)})`;
  return {
    width,
    registers: isWide ? 32 : 16,
    operations: {
      "+": infix("+"),
      "-": infix("-"),
      "*": infix("*"),
      "/": infix("/"),
      "<": (a, b) => call(isWide ? "cmp_pd_mask" : "cmp_pd")(a, b, "_CMP_LT_OQ"),
      negative: (x) => `-${x}`,
      splat: call("set1_pd"),
      select: (mask, a, b) => (isWide ? call("mask_blend_pd")(mask, b, a) : call("blendv_pd")(b, a, mask)),
      unless: (mask, x) => (isWide ? call("maskz_mov_pd")(`~${mask}`, x) : call("andnot_pd")(mask, x)),
      min: (a, b) => call("min_pd")(b, a),
      max: (a, b) => call("max_pd")(b, a),
      abs: (x) => call("andnot_pd")(call("set1_pd")("-0.0"), x),
      sqrt: call("sqrt_pd"),
      floor: (x) => (isWide ? call("roundscale_pd")(x, "_MM_FROUND_FLOOR") : call("floor_pd")(x)),
      whole: (x) => `(int32_t)${x}`,
      real: (x) => `(double)${x}`,
      bitSum: (a, b) => onBits("add_epi64", asBits(a), asBits(b)),
      bitDifference: (a, b) => onBits("sub_epi64", asBits(a), asBits(b)),
      toExponentBits: (x) => onBits("slli_epi64", asBits(x), "52"),
      fromExponentBits: (x) => onBits("srli_epi64", asBits(x), "52"),
      laneOf: (x, lane) => `${x}[${lane}]`,
      swapped: (x) => call("permute_pd")(x, isWide ? "0x55" : "0x5"),
      firsts: call("unpacklo_pd"),
      seconds: call("unpackhi_pd"),
      evenPairs: (a, b) => (isWide ? call("shuffle_f64x2")(a, b, "0x88") : call("permute2f128_pd")(a, b, "0x20")),
      oddPairs: (a, b) => (isWide ? call("shuffle_f64x2")(a, b, "0xdd") : call("permute2f128_pd")(a, b, "0x31")),
    },
    declare: (kind, name, value) => `${types[kind]} ${name} = ${value}`,
    argument(kind, bytes) {
      if (kind === "address") return `memory + *${pointer("uint32_t", ["memory", bytes])}`;
      return `*${pointer(kind === "real" ? "double" : "int32_t", ["memory", bytes])}`;
    },
    isBefore: (_, a, b) => `${a} < ${b}`,
    result: (value) => store("doubles", ["memory", ARGUMENTS], value),
    load: (element, place) =>
      element === "views"
        ? `memory + *${pointer("int64_t", place)}`
        : `*${pointer(element === "doubles" ? "double" : "int32_t", place)}`,
    store,
    loadLanes: (place) => call("loadu_pd")(pointer("double", place)),
    storeLanes: (place, value) => call("storeu_pd")(pointer("double", place), value),
    loadSplat: (place) => call("set1_pd")(`*${pointer("double", place)}`),
    loadEveryPair: (place) =>
      isWide ? call("broadcast_f64x2")(pair(place)) : call("broadcast_pd")(pointer("__m128d", place)),
    loadPairs: ([first, ...rest]) =>
      rest.reduce(
        (whole, place, i) => call(isWide ? "insertf64x2" : "insertf128_pd")(whole, pair(place), String(i + 1)),
        call(`castpd128_pd${bits}`)(pair(first)),
      ),
    touch: () => "",
    prefetch: (place) => `__builtin_prefetch(${pointer("char", place)})`,
    file: (kernels) =>
      [
        `#define WIDTH ${width}`,
        `#define EACH_KERNEL(X) ${[...kernels.keys()].map((name) => `X(${name})`).join(" ")}`,
        ...[...kernels].map(
          ([name, body]) =>
            `__attribute__((target("${isWide ? "avx512f,avx512dq" : "avx2"}")))\nstatic void ${name}(char *memory) {\n${body}\n}`,
        ),
      ].join("\n\n"),
  };
}
