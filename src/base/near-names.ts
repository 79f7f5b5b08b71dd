// Which valid names a user may have meant by an unknown one. Often none: a far guess misleads.

import { distance } from "fastest-levenshtein";

/** Our names, and what other models, papers and habit call the same thing. */
const SYNONYMS: Readonly<Record<string, string>> = {
  ndays: "days day length duration runlength runtime tmax tend tfinal",
  tstd: "dt timestep step stepsperday nspday",
  res: "resolution truncation trunc ntrunc lmax nmax",
  plev: "nlev nlevs nlevels nlayers layers nz",
  icn: "case testcase test",
  equations: "model eq eqs eqn eqns core",
  every: "interval frequency freq outputinterval outputevery fldfreq",
  delorder: "order diffusionorder delhi",
  nu: "viscosity hyperviscosity hyperdiffusion diffusivity",
  robert: "asselin filter",
  ranks: "threads nthreads cores cpus workers np nproc nprocs processes j",
  out: "output outdir outputdir dir directory outfile o",
  ini: "init initial inifile restart",
  resume: "continue restart",
  force: "overwrite clobber replace f",
  var: "variables vars field",
  variables: "var vars fields",
  day: "time t days",
  level: "lev pressure layer",
  centre: "center",
  rotation: "omega",
  gravity: "g",
  days: "tau timescale",
  lon: "longitude",
  lat: "latitude",
  orography: "topography topo terrain mountain zs",
  drag: "friction rayleigh",
  "shallow-water": "swe swm",
  barotropic: "bve vorticity nondivergent",
  primitive: "pe pressure",
  hybrid: "sigma eta",
  bti: "galewsky",
  hs: "heldsuarez",
  jw: "jablonowski jablonowskiwilliamson baroclinicwave",
  ps: "polvani lifecycle sp surfacepressure",
  rh: "rossbyhaurwitz",
  ...Object.fromEntries([1, 2, 3, 5, 6].map((n) => [`w${n}`, `williamson${n} tc${n}`])),
  vor: "vorticity relativevorticity zeta vo vort",
  div: "divergence",
  u: "ua uwnd ucomp uwind zonalwind",
  v: "va vwnd vcomp vwind meridionalwind",
  h: "height depth z eta",
  temp: "temperature t ta",
  theta: "potentialtemperature pt",
  omega: "w wap",
  geopotential: "phi z",
  psi: "streamfunction",
  chi: "velocitypotential",
  pv: "potentialvorticity",
  blob: "gaussian",
  netcdf: "nc",
  bob: "fortran binary",
  lonlat: "latlon platecarree",
  orthographic: "globe",
  polar: "stereographic",
  spectra: "spectrum",
  "latitude-time": "hovmoller hovmoeller",
  compare: "diff cmp",
  plot: "draw",
  check: "test verify validate",
  bench: "benchmark",
  cases: "list",
};

/** More equally near names than this are no hint. */
const MOST = 3;
const LONGEST = 200;

const plain = (name: string): string =>
  name
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[\s_.-]/g, "");
const lastPart = (name: string): string => name.slice(name.lastIndexOf(".") + 1);
const sectionOf = (name: string): string => name.slice(0, name.lastIndexOf(".") + 1);

function initials(name: string): string {
  return plain(name.replace(/([a-z])[a-z]*/gi, "$1"));
}

/** Slips of the finger from one word to the other, where a swap of neighbours is one. Infinity if they are too many. */
function slips(typed: string, word: string): number {
  const swapped = (i: number): string => typed.slice(0, i) + typed[i + 1] + typed[i] + typed.slice(i + 2);
  let count = distance(typed, word);
  for (let i = 0; i + 1 < typed.length; i++) count = Math.min(count, 1 + distance(swapped(i), word));
  const shorter = Math.min(typed.length, word.length);
  return count <= (shorter < 3 ? 0 : shorter < 7 ? 1 : 2) ? count : Number.POSITIVE_INFINITY;
}

/** Part by part, since a long section in common says nothing of the last part. */
function slipsInParts(typed: string, name: string): number {
  const [given, wanted] = [typed, name].map((each) => each.split(".").map(plain));
  if (given.length !== wanted.length) return Number.POSITIVE_INFINITY;
  return given.reduce((sum, part, i) => sum + slips(part, wanted[i]), 0);
}

/** Names may be flags, and may have dotted sections. */
export function nearNames(given: string, valid: readonly string[]): string[] {
  const [whole, last] = [plain(given), plain(lastPart(given))];
  if (last === "" || given.length > LONGEST) return [];
  const meanings = (word: string): string[] =>
    Object.keys(SYNONYMS).flatMap((name) => (SYNONYMS[name].split(" ").includes(word) ? [plain(name)] : []));
  const [ofWhole, ofLast] = [meanings(whole), meanings(last)];
  const isBeside = (name: string): boolean => plain(sectionOf(name)) === plain(sectionOf(given));
  const ending = (name: string): string => plain(lastPart(name));
  // A word with a meaning of its own is no misspelling: phi is not psi.
  const mayBeSlip = ofLast.length === 0;
  const tests: ((name: string) => boolean)[] = [
    (name) => plain(name) === whole,
    (name) => ofWhole.includes(plain(name)) || (isBeside(name) && ofLast.includes(ending(name))),
    (name) => name.toLowerCase().endsWith(`.${given.toLowerCase().replace(/^-+/, "")}`),
    (name) => (mayBeSlip || given.includes(".")) && slipsInParts(given, name) === 1,
    (name) => isBeside(name) && last.length >= 3 && ending(name).startsWith(last),
    (name) => isBeside(name) && last.length >= 2 && initials(lastPart(name)) === last,
    (name) => mayBeSlip && slipsInParts(given, name) === 2,
    (name) => last.length > 1 && ending(name) === last,
    (name) => ofLast.includes(ending(name)),
    (name) => mayBeSlip && last.length > 4 && slips(last, ending(name)) === 1,
  ];
  for (const test of tests) {
    const near = valid.filter(test);
    if (near.length > 0) return near.length <= MOST ? near : [];
  }
  return [];
}
