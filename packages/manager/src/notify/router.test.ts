import { DEFAULT_INTERVALS } from '@netverdict/proto';
import { describe, expect, it } from 'vitest';
import { Catalog } from '../pipeline/catalog.ts';
import { State } from '../store/state.ts';
import { routeSchema } from './route.ts';
import { NotificationRouter } from './router.ts';
import { testIncident } from './test-notification.ts';

const devices = [{ name: 'db', site: 'hq', addresses: [], labels: { team: 'data' } }];
const catalog = new Catalog({ agents: [], devices, intervals: DEFAULT_INTERVALS });
const lines = (routed) =>
  routed.map(({ receiver, notification }) => `${receiver} ${notification.event}`);

function routerFor(...routes) {
  const parsed = routes.map((route) => routeSchema.parse(route));
  const router = new NotificationRouter({ catalog, state: new State() }, parsed);
  return {
    event: (event, changes = {}, notify = true) =>
      lines(router.routeEvent({ event, notify, incident: { ...testIncident(0), ...changes } }, 0)),
    escalate: (minutes) => lines(router.escalate(minutes * 60_000)),
  };
}

describe('NotificationRouter', () => {
  it('routes by severity, site, kind and label', () => {
    const router = routerFor(
      { name: 'major', match: { severity: 'major' } },
      { name: 'critical', match: { severity: 'critical' } },
      { name: 'hq', match: { sites: ['hq'] } },
      { name: 'branch', match: { sites: ['branch'] } },
      { name: 'storms', match: { kinds: ['broadcast-storm'] } },
      { name: 'data', match: { labels: { team: 'data' } } },
      { name: 'voice', match: { labels: { team: 'voice' } } },
    );
    expect(router.event('opened', { severity: 'major', site: 'hq', affected: ['db'] })).toEqual([
      'major opened',
      'hq opened',
      'data opened',
    ]);
  });

  it('opens at a receiver that a worse severity brings in, and closes at all who heard', () => {
    const router = routerFor({ name: 'all' }, { name: 'pager', match: { severity: 'critical' } });
    expect(router.event('opened')).toEqual(['all opened']);
    expect(router.event('updated', { severity: 'critical' })).toEqual([
      'all updated',
      'pager opened',
    ]);
    expect(router.event('cleared', { severity: 'minor' })).toEqual([
      'all cleared',
      'pager cleared',
    ]);
  });

  it('closes during a silence what it opened before, and nothing else', () => {
    const router = routerFor({ name: 'noc' });
    router.event('opened');
    expect(router.event('updated', { silencedBy: ['s'] }, false)).toEqual([]);
    expect(router.event('cleared', { silencedBy: ['s'] }, false)).toEqual(['noc cleared']);
    expect(router.event('opened', { id: 'muted' }, false)).toEqual([]);
    expect(router.event('cleared', { id: 'muted' })).toEqual([]);
  });

  it('escalates once when nobody acknowledges', () => {
    const router = routerFor({ name: 'noc' }, { name: 'lead', after: '15m' });
    expect(router.event('opened')).toEqual(['noc opened']);
    expect(router.escalate(14)).toEqual([]);
    expect(router.escalate(15)).toEqual(['lead opened']);
    expect(router.escalate(60)).toEqual([]);
    expect(router.event('cleared')).toEqual(['noc cleared', 'lead cleared']);
  });

  it.each([{ acknowledged: { at: '', by: 'noc' } }, { silencedBy: ['s'] }, { recovering: true }])(
    'does not escalate with %j',
    (change) => {
      const router = routerFor({ name: 'lead', after: '15m' });
      router.event('opened');
      router.event('updated', change, false);
      expect(router.escalate(60)).toEqual([]);
      expect(router.event('cleared')).toEqual([]);
    },
  );
});
