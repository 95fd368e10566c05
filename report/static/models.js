// models/annuity.py and models/savings.py, for the what-if. Tests hold the two languages equal.

function capitalRecovery(rate, years) {
  return Math.abs(rate) < 1e-9 ? 1 / years : rate / (1 - (1 + rate) ** -years);
}

/** The equivalent annual cost of each life, from 1 year up. */
function annualCosts(life, { price, rate, use }) {
  let upkeep = 0;
  return life.running.map((running, index) => {
    const discount = (1 + rate) ** -(index + 1);
    upkeep += (use * running + life.overhaul[index]) * discount;
    return capitalRecovery(rate, index + 1) * (price - life.resale * discount + upkeep);
  });
}

/** The life with the least cost, or null where keeping longer is always cheaper. */
function cheapestLife(costs) {
  const least = Math.min(...costs);
  const last = costs[costs.length - 1];
  return least < last - 1e-12 * Math.abs(last) ? costs.indexOf(least) + 1 : null;
}

/** Each yearly saving, or null where its constant is unknown. */
function yearlySavings(constants, { price, rate, use, gain, cut }) {
  const scaled = (constant, share) => (constant === null ? null : constant * use * share);
  const withCut = (gain + cut) / (1 + gain);
  const withoutCut = gain / (1 + gain);
  const vehicles = scaled(constants.tied_up, withCut);
  const years = constants.life_years;
  const parts = {
    operating: scaled(constants.operating, withCut),
    labor: scaled(constants.labor, withCut),
    parts: scaled(constants.parts, withoutCut),
    unsplit: scaled(constants.unsplit, Math.min(withCut, withoutCut)),
    capital: years === null ? null : price * capitalRecovery(rate, years) * vehicles,
  };
  // With no split at all, a cut in labor alone saves an unknown sum, not nothing.
  if (constants.labor === null && constants.parts === null && gain === 0 && cut > 0) parts.unsplit = null;
  const known = Object.values(parts).filter((part) => part !== null);
  const total = known.length ? known.reduce((sum, part) => sum + part) : null;
  return { parts, total, vehicles };
}
