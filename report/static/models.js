// The life and the savings, for the what-if. A test holds them equal to a rerun of the pipeline.

function capitalRecovery(rate, years) {
  return Math.abs(rate) < 1e-9 ? 1 / years : rate / (1 - (1 + rate) ** -years);
}

/** The equivalent annual cost of each life, from 1 year up. */
function annualCosts(life, { price, rate, use }) {
  let upkeep = 0;
  return life.running.map((running, index) => {
    const discount = (1 + rate) ** -(index + 1);
    const standing = life.standing[index];
    upkeep += (standing + use * (running - standing) + life.overhaul[index]) * discount;
    const share = life.resale_shares[index];
    const resale = share === null ? life.resale[index] : Math.max(price * share, life.least_resale);
    return capitalRecovery(rate, index + 1) * (price - resale * discount + upkeep);
  });
}

/** The life with the least cost, or null. Past the oldest age seen, costs must clearly rise. */
function economicLife(life, costs) {
  const least = Math.min(...costs);
  const last = costs[costs.length - 1];
  const years = costs.indexOf(least) + 1;
  const isBounded = least < last - 1e-12 * Math.abs(last);
  return isBounded && (years < life.oldest_age || life.is_rising) ? years : null;
}

/** The cheapest life between the minimum and the maximum, or null with no optimum and no maximum. */
function allowedLife(life, costs, use) {
  const reached = ([years, distance], otherwise) => {
    const pace = life.annual_distance * use;
    const byDistance = distance && pace ? Number((distance / pace).toFixed(6)) : null;
    const limits = [years, byDistance].filter((limit) => limit !== null);
    return limits.length ? Math.max(Math.min(...limits), 1) : otherwise;
  };
  const longest = Math.min(Math.floor(reached(life.maximum, costs.length)), costs.length);
  const shortest = Math.min(Math.ceil(reached(life.minimum, 1)), longest);
  const allowed = costs.slice(shortest - 1, longest);
  const years = shortest + allowed.indexOf(Math.min(...allowed));
  if (economicLife(life, costs) !== null) return years;
  if (longest === costs.length) return null;
  return years < life.oldest_age ? years : longest;
}

/** Each yearly saving, or null where its constant is unknown. They rest on the use that was logged. */
function yearlySavings(constants, { price, rate, gain, cut }, economicYears) {
  const scaled = (constant, share) => (constant === null ? null : constant * share);
  const withCut = (gain + cut) / (1 + gain);
  const withoutCut = gain / (1 + gain);
  const vehicles = scaled(constants.tied_up, withCut);
  const years = constants.planned_life ?? economicYears;
  const parts = {
    operating: scaled(constants.operating, withCut),
    labor: scaled(constants.labor, withCut),
    parts: scaled(constants.parts, withoutCut),
    unsplit: scaled(constants.unsplit, Math.min(withCut, withoutCut)),
    capital: !years || !price || vehicles === null ? null : price * capitalRecovery(rate, years) * vehicles,
  };
  // With no split at all, a cut in labor alone saves an unknown sum, not nothing.
  if (constants.labor === null && constants.parts === null && gain === 0 && cut > 0) parts.unsplit = null;
  const known = Object.values(parts).filter((part) => part !== null);
  const total = known.length ? known.reduce((sum, part) => sum + part) : null;
  return { parts, total, vehicles };
}
