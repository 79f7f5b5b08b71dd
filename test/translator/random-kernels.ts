// Small kernels at random. Each comes with its meaning in plain JavaScript, where `r` rounds to the rows' precision.

export const PARAMETERS = "out: Row, sums: DoubleRow, x: Row, y: Row, s: number, n: Int, k: Int, on: boolean";
export const NAMES = PARAMETERS.replace(/: \w+/g, "");

function picker(seed) {
  let state = seed;
  return (...options) => {
    state = (48271 * state) % (2 ** 31 - 1);
    return options[state % options.length];
  };
}

export function randomKernels(count, { seed }) {
  const pick = picker(seed);
  /** `bits` is 0 for a plain number, 1 for the lanes of a row, and 2 for lanes in doubles. */
  const same = (text, bits = 0) => ({ text, plain: text, bits });
  const joined = (form, parts, isNumber = true) => {
    const bits = Math.max(0, ...parts.map((part) => part.bits));
    const round = (text) => (bits === 1 ? `r(${text})` : text);
    const plain = form(...parts.map((part) => round(part.plain)));
    return { text: form(...parts.map(({ text }) => text)), plain: isNumber ? round(plain) : plain, bits };
  };

  const int = (depth) =>
    depth === 0
      ? pick("n", "k", "3", "-7")
      : pick(
          () => `(${int(depth - 1)} ${pick("+", "-", "*")} ${int(0)})`,
          () => `(${int(depth - 1)} ${pick("%", ">>")} ${pick(2, 5)})`,
          () => `(on ? ${int(depth - 1)} : ${pick("min", "max")}(n, k))`,
        )();
  // An Int has no negative zero.
  const scalar = () => same(pick("s", "0.1", "-2.5", "(s / 3)", `(${int(2)} + 0.5)`));
  const lanes = (depth, leaves) => {
    const [own, any] = [() => lanes(depth - 1, leaves), () => pick(scalar, () => lanes(depth - 1, leaves))()];
    if (depth === 0) return pick(...leaves);
    const [sign, extreme, unary] = [pick("+", "-", "*", "/"), pick("min", "max"), pick("-", "abs", "sqrt", "floor")];
    return pick(
      () => joined((a, b) => `(${a} ${sign} ${b})`, pick([own(), any()], [any(), own()])),
      () => joined((a, b) => `${extreme}(${a}, ${b})`, pick([own(), any()], [any(), own()])),
      () => joined((a) => `(${unary}(${a}))`, [own()]),
      () => {
        const [test, sides] = [truth(depth - 1, leaves), pick([own(), any()], [same("0"), own()])];
        const chosen = joined((a, b) => `${a} : ${b}`, sides, false);
        return {
          text: `(${test.text} ? ${chosen.text})`,
          plain: `(${test.plain} ? ${chosen.plain})`,
          bits: chosen.bits,
        };
      },
      () => {
        const [a, b] = [own(), pick(...leaves)];
        const folded = joined((total, c) => `(${total} - ${c})`, [joined((c) => `(100 - ${c})`, [a]), b]);
        return { ...folded, text: `[${a.text}, ${b.text}].reduce((total, c) => total - c, 100)` };
      },
    )();
  };
  const truth = (depth, leaves) => {
    const sign = pick("<", "<=", ">", ">=", "===", "!==");
    const compared = joined(
      (a, b) => `(${a} ${sign} ${b})`,
      [lanes(depth, leaves), pick(scalar, () => pick(...leaves))()],
      false,
    );
    const other = pick(
      () => same(pick("on", "!on", `(${int(1)} ${sign} k)`)),
      () => (depth > 0 ? truth(depth - 1, leaves) : compared),
    )();
    const [[a, b], link] = [pick([compared, other], [other, compared]), pick("&&", "||")];
    const both = { text: `(${a.text} ${link} ${b.text})`, plain: `(${a.plain} ${link} ${b.plain})` };
    return pick(compared, both, { text: `!${both.text}`, plain: `!${both.plain}` });
  };

  const ROWS = [same("x[i]", 1), same("y[i]", 1), same("out[i]", 1)];
  const ALL = [...ROWS, same("sums[i]", 2), same("widened(x[i])", 2)];
  const statement = () => {
    const [a, b, c] = [lanes(3, ROWS), lanes(2, [...ROWS, same("total", 1)]), lanes(3, ALL)];
    const form = pick(
      (of) => `for (const i of points(out)) out[i] = ${of(a)};`,
      (of) => `for (const i of points(out)) { sums[i] = ${of(c)}; out[i] = ${of(c)}; }`,
      (of) => `for (const i of cells(k, out.length - 4)) { out[i] = ${of(a)}; sums[i] = ${of(c)}; }`,
      (of) => `for (const i of cells(1, k)) out[i] = x[i + 2] - ${of(same("y[i - 1]"))};`,
      (of) =>
        `for (const i of points(x)) { let total: Lanes = x[i]; for (const _ of range(0, k % 3)) total = ${of(b)}; out[i] = total; }`,
      (of) =>
        `{ const own = scratchRow(x); for (const i of cells(2, 9)) own[i] = ${of(a)}; for (const i of cells(1, 20)) out[i] = own[i - 1] - own[i + 1]; }`,
      (of) => `if (on || n < 0) for (const i of points(out)) out[i] = ${of(a)}; else sums[1] = n * n;`,
      (of) =>
        `for (const i of points(out)) { const put = (): Lanes => { sums[i] = 9; return x[i]; }; out[i] = n < 0 ? put() : ${of(a)}; }`,
    );
    return { text: form(({ text }) => text), plain: form(({ plain }) => plain).replaceAll(": Lanes", "") };
  };
  return Array.from({ length: count }, (_, index) => {
    const body = [statement(), statement()];
    return {
      name: `random${index}`,
      text: `export function random${index}(${PARAMETERS}): void {\n${body.map(({ text }) => text).join("\n")}\n}`,
      plain: body.map(({ plain }) => plain).join("\n"),
    };
  });
}

/** Products of rows, and linear work on coefficients, with every formula that has a derivative. They stay finite. */
export function differentiableKernels(count, { seed }) {
  const pick = picker(seed);
  const formula = (depth, leaves) => {
    if (depth === 0) return pick(...leaves);
    const [a, b] = [
      formula(depth - 1, leaves),
      pick(
        () => formula(depth - 1, leaves),
        () => pick("s", "table[i]", "-1.5"),
      )(),
    ];
    return pick(
      `(${a} + ${b})`,
      `(${b} - ${a})`,
      `(${a} * ${b})`,
      `(${b} / (2 + abs(${a})))`,
      `${pick("min", "max")}(${pick(`${a}, ${b}`, `${b}, ${a}`)} + 0.01)`,
      `(-${pick("sqrt", "log")}(1 + abs(${a})))`,
      `exp(atan(${a} / (1 + abs(${a}))))`,
      `(${a} - floor(3 * x[i]))`,
      `(y[i] < 0.2 ? ${pick(`${a} : ${b}`, `0 : ${a}`)})`,
      `(on ? ${a} : ${b})`,
    );
  };
  const ROWS = ["x[i]", "y[i]", "out[i]"];
  const statement = () => {
    const [a, b] = [formula(3, ROWS), formula(2, [...ROWS, "own"])];
    return pick(
      `for (const i of points(out)) out[i] ${pick("=", "+=")} ${a};`,
      `for (const i of points(out)) { const own = ${a}; x[i] = ${b}; y[i] -= own * x[i]; }`,
      `for (const i of points(out)) { const own = ${a}; if (on) out[i] = ${b}; else y[i] = 2; }`,
      `for (const i of points(out)) { let own: Lanes = ${a}; if (on) own = ${b}; else own = 1; y[i] = own * x[i]; }`,
      `if (on) for (const i of points(out)) y[i] = ${a};`,
      `for (const i of doubleLanes(8, 40)) d[i] ${pick("=", "+=")} table[i - 8] * c[i - 1] - c[i] / s + 3 * c[i + ${pick(1, 2)}];`,
      "for (const k of range(1, n)) for (const i of doubleLanes(0, 32)) c.from(32 * k)[i] -= table[k] * d.from(32 * k - 32)[i] + d.from(32 * k)[i];",
      `for (const i of doubleLanes(0, 32)) { let sum: DoubleLanes = d[i]; for (const k of range(0, n, ${pick(1, 2)})) { sum = s * sum + c.from(32 * k)[i]; c.from(32 * k)[i] = sum; } d[i] = sum; }`,
    );
  };
  return Array.from({ length: count }, (_, index) => ({
    name: `smooth${index}`,
    text: `export function smooth${index}(out: Row, x: Row, y: Row, c: ActiveDoubles, d: ActiveDoubles, table: Doubles, s: number, n: Int, on: boolean): void {
"differentiable";\n${statement()}\n${statement()}\n${statement()}\n}`,
  }));
}

const range = (from, to) => Array.from({ length: Math.max(0, to - from) }, (_, i) => from + i);

/** The words of the kernel language, for one index at a time. */
export const WORDS = {
  range,
  cells: range,
  points: (row) => range(0, row.length),
  scratchRow: (like) => like.map(() => 0),
  widened: (x) => x,
  min: (a, b) => (a === b || Number.isNaN(b) ? a : Math.min(a, b)),
  max: (a, b) => (a === b || Number.isNaN(b) ? a : Math.max(a, b)),
  abs: Math.abs,
  sqrt: Math.sqrt,
  floor: Math.floor,
};
