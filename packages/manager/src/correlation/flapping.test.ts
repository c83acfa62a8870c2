import { expect, test } from 'vitest';
import { chain } from '../topology/testing/facts.ts';

const BEHIND = 'r3 h1 h2 h3';

/** Pings see the link as it is, and polls as it was when a cache of 3 s was last filled. */
function flap(downSeconds: number, upSeconds: number, cachePhase: number) {
  const rig = chain();
  rig.run(20);
  for (let second = 0; second < 130; second++) {
    const isDown = second < 70 && second % (downSeconds + upSeconds) < downSeconds;
    if (isDown) rig.lose(BEHIND);
    else rig.lost.clear();
    if (second % 3 === cachePhase) rig.downPorts[isDown ? 'add' : 'delete']('r2 east');
    rig.run(1);
  }
  const pages = rig.simulation.events.filter(({ notify }) => notify).map(({ event }) => event);
  return { incidents: rig.simulation.incidents(), pages };
}

test.each([
  [2, 2],
  [2, 5],
  [3, 3],
  [4, 4],
  [5, 2],
  [5, 5],
])('a link that is %i s down and %i s up is one incident', (downSeconds, upSeconds) => {
  for (const cachePhase of [0, 1, 2]) {
    const { incidents, pages } = flap(downSeconds, upSeconds, cachePhase);
    const outline = incidents.map(({ cause }) => [cause.kind, cause.device]);
    expect({ outline, pages }).toEqual({
      outline: [['link-down', 'r2']],
      pages: ['opened', 'cleared'],
    });
    // A cache in step with the bounces may show the link as down whenever pings show it up.
    if (downSeconds !== 3) expect(incidents[0]?.flapping).toBe(true);
  }
});
