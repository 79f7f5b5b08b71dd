// The forcing of Held and Suarez (1994) as a user's physics: a start for variations of your own.
//   bob --icn hs --forcing.held_suarez=false --module inputs/held-suarez-physics.js

const DAY = 86400;

export const physics = {
  tendencies({ lat, ps, p, logP, exner, u, v, temp }, rate) {
    const cos2 = Math.cos(lat) ** 2;
    for (let k = 0; k < p.length; k++) {
      const boundaryLayer = Math.max(0, (p[k] / ps - 0.7) / 0.3);
      const target = Math.max(200, (315 - 60 * (1 - cos2) - 10 * logP[k] * cos2) * exner[k]);
      const cooling = 1 / 40 + (1 / 4 - 1 / 40) * boundaryLayer * cos2 * cos2;
      rate.temp[k] -= (cooling / DAY) * (temp[k] - target);
      rate.u[k] -= (boundaryLayer / DAY) * u[k];
      rate.v[k] -= (boundaryLayer / DAY) * v[k];
    }
  },
};
