// Preloaded into an agent, whose wall clock it puts an hour ahead.
const realNow = Date.now;
Date.now = () => realNow() + 3_600_000;
