import type { TopologyReply } from '@netverdict/manager';
import { expect, test } from 'vitest';
import { labelsOf, type View } from './labels.ts';
import { type Picture, pictureOf } from './picture.ts';

function network(cables: [string, string][]): TopologyReply {
  const names = [...new Set(cables.flat())];
  const end = (name: string) => ({ node: `device:${name}` });
  return {
    nodes: names.map((name) => ({
      id: `device:${name}`,
      kind: 'device',
      name,
      site: 'hq',
      state: 'up',
    })),
    links: cables.map(([a, b], index) => ({
      id: `${index}`,
      from: end(a),
      to: end(b),
      state: 'up',
    })),
  };
}

const draw = (topology: TopologyReply, more = {}): Picture =>
  pictureOf({ topology, loads: [], incidents: [], ...more }, false);
const causedBy = (cause: object) => ({ incidents: [{ severity: 'major', affected: [], cause }] });

function fitted({ bounds }: Picture, width: number): View {
  const k = width / bounds.width;
  return { k, x: -k * bounds.x, y: -k * bounds.y, width, height: k * bounds.height };
}

const namesOn = (picture: Picture, view: View, focus: string[] = []): string[] =>
  labelsOf(picture, view, focus).map(({ lines }) => lines.join(' / '));

test('a switch is not called the cause of what a host on its port does', () => {
  const topology = network([['sw', 'pc']]);
  const noteOf = (cause: object) => draw(topology, causedBy(cause)).nodes[0]?.note;
  expect(noteOf({ device: 'sw' })).toBe('cause');
  expect(noteOf({ device: 'sw', interface: 'p2', host: { ip: '192.0.2.1' } })).toBe('source on p2');
});

test('cables between the same nodes lie apart, and one from a node to itself shows', () => {
  const { links } = draw(
    network([
      ['a', 'b'],
      ['b', 'a'],
      ['a', 'a'],
    ]),
  );
  expect(new Set(links.map(({ middle }) => `${middle.x} ${middle.y}`)).size).toBe(3);
  expect(JSON.stringify(links)).not.toMatch(/NaN|null/);
});

test('from afar the cause, the hubs and what is pointed at are named, and close up all is', () => {
  const hosts = Array.from({ length: 300 }, (_, n): [string, string] => [`sw${n % 10}`, `h${n}`]);
  const picture = draw(network(hosts), causedBy({ device: 'h7' }));
  const afar = namesOn(picture, fitted(picture, 1_000), ['device:h299']);
  expect(afar.slice(0, 2)).toEqual(['h299', 'h7 / cause']);
  expect(afar.slice(2).join(' ')).toMatch(/^(sw\d ?){8,10}$/);

  const close = { k: 1, x: 0, y: 0, width: 500, height: 300 };
  const inSight = picture.nodes.filter(({ x, y }) => x <= 500 && y <= 300);
  expect(namesOn(picture, close)).toHaveLength(inSight.length);
});

test('where two names would cover each other, that of the cause stays', () => {
  const picture = draw(network([['first', 'second']]), causedBy({ device: 'second' }));
  expect(namesOn(picture, fitted(picture, 200))).toEqual(['second / cause', 'first']);
  expect(namesOn(picture, fitted(picture, 40))).toEqual(['second / cause']);
});
