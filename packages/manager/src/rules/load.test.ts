import { InputError } from '@netverdict/proto';
import { describe, expect, it } from 'vitest';
import { Bench, DEVICE, rulesFrom } from './testing/bench.ts';

const rule = (...lines: string[]) =>
  ['rules:', '  - name: mine', '    on: device', ...lines.map((line) => `    ${line}`), ''].join(
    '\n',
  );
const CONCLUDE = 'conclude: { kind: mine, summary: s, advice: a }';

describe('loading rules', () => {
  it.each([
    [
      rule('when: cpuPercnt > 1', CONCLUDE),
      'own.yaml:4:5: rules[0].when: unknown name "cpuPercnt"; did you mean "cpuPercent"?',
    ],
    [rule('when: cpuPercent >', CONCLUDE), 'own.yaml:4:5: rules[0].when: Unexpected'],
    [rule('when: cpuPercent > limit.top', CONCLUDE), 'unknown limit "top"'],
    [rule('when: exec(device)', CONCLUDE), 'exec'],
    [rule('when: cpuPercent = 1', CONCLUDE), 'rules[0].when'],
    [rule('when: cpuPercent * 2', CONCLUDE), 'rules[0].when: expected a condition'],
    [rule("when: holds('mine')", CONCLUDE), 'unknown fact "mine"'],
    [rule('when: x', 'let: { x: y, y: x }', CONCLUDE), 'rules[0].let.x: unknown name "y"'],
    [rule('when: true', 'for: 7 of 6 samples', CONCLUDE), 'own.yaml:5:5: rules[0].for: expected'],
    [rule('wen: true', CONCLUDE), 'did you mean "when"?'],
    [rule('when: true'), 'nothing comes of this rule'],
    [rule('when: true', CONCLUDE).replace('device', 'devise'), 'did you mean "device"?'],
    [rule('when: true', CONCLUDE.replace('s,', '"${cpu",')), 'never closed'],
    ['diagnoses: [{ name: d, on: x, steps: [{ assert: x }] }]', 'leads back to itself'],
    ['diagnoses: [{ name: d, on: cpu-hgh, steps: [{ stop: no }] }]', 'did you mean "cpu-high"?'],
    ['overrides: [{ rule: cpu-high, limits: { percnt: 3 } }]', 'did you mean "percent"?'],
    ['overrides: [{ profile: clasic }]', 'did you mean "classic"?'],
  ])('refuses mistake %#', (text, message) => {
    expect(() => rulesFrom(text)).toThrow(InputError);
    expect(() => rulesFrom(text)).toThrow(message);
  });

  it('lets a rule replace the built-in one of its name', () => {
    const bench = new Bench(
      rulesFrom(rule('when: cpuPercent > 10', 'for: 1').replace('mine', 'cpu-high')),
    );
    bench.answers = { 'top-process': [] };
    expect(bench.series(DEVICE, [{ cpuPercent: 11 }])).toEqual(['warning']);
  });

  it.each([
    [{ device: 'sw' }, 'critical'],
    [{ site: ['hq', 'dc'] }, 'critical'],
    [{ labels: { role: 'core' } }, 'critical'],
    [{ labels: { role: 'edge' } }, '-'],
    [{ site: 'hq', device: 'sw2' }, '-'],
  ])('applies an override where %o selects', (selector, severity) => {
    const text = rule('limits: { top: 90 }', 'when: cpuPercent > limit.top', CONCLUDE);
    const override = {
      rule: 'mine',
      ...selector,
      limits: { top: 10 },
      for: '1',
      severity: 'critical',
    };
    const bench = new Bench(rulesFrom(text, { overrides: [override] }));
    expect(bench.series(DEVICE, [{ cpuPercent: 50 }])).toEqual([severity]);
  });
});
