// A loader hook that gives each command its own copy of a user's module and of what that imports, as a new process has.

let run = "";

export function resolve(specifier, context, next) {
  run = /\?run=(\d+)$/.exec(specifier)?.[1] ?? run;
  return next(specifier.replace(/\?(?=.*bob-module$)/, `?${run}&`), context);
}
