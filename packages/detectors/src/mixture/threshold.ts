/** The gamma function at K/2, for K from 1 to 4. */
const HALF_GAMMA = [Math.sqrt(Math.PI), 1, Math.sqrt(Math.PI) / 2, 1];
const STEPS = 200;

function normalDensity(x: number): number {
  return Math.exp((-x * x) / 2) / Math.sqrt(2 * Math.PI);
}

/** The normal distribution's mass between 0 and x, by its power series. */
function normalMass(x: number): number {
  let total = 0;
  for (let term = x, odd = 3; term > 1e-12; odd += 2) {
    total += term;
    term *= (x * x) / odd;
  }
  return total * normalDensity(x);
}

/** Siegmund's correction for the overshoot of a boundary, in closed form. */
function overshoot(u: number): number {
  const mass = normalMass(u / 2);
  return ((2 / u) * mass) / ((u / 2) * (mass + 0.5) + normalDensity(u / 2));
}

function meanRunLength(threshold: number, regimes: number): number {
  let integral = 0;
  for (let step = 0.5; step < STEPS; step++) {
    const u = (threshold * step) / STEPS;
    integral += (u * overshoot(u) ** 2 * threshold) / STEPS;
  }
  const scale = (HALF_GAMMA[regimes - 1] ?? 1) * 2 ** (regimes / 2);
  return (scale * Math.exp(threshold ** 2 / 2)) / (threshold ** regimes * integral);
}

/** The threshold that Gaussian noise crosses once in `samples`. */
export function thresholdFor(samples: number, regimes: number): number {
  let [low, high] = [2.5, 8];
  while (high - low > 1e-4) {
    const middle = (low + high) / 2;
    if (meanRunLength(middle, regimes) < samples) low = middle;
    else high = middle;
  }
  return low;
}
