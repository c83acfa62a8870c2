import { expect, test } from 'vitest';
import * as flows from './flows/options.ts';
import { optionsFrom } from './icmp/options.ts';
import { flowOptionsSchema, pingOptionsSchema, snmpOptionsSchema } from './index.ts';
import * as snmp from './snmp/options.ts';

// A running agent does not load the schemas, so it has the defaults as plain values.
test.each([
  ['ping', optionsFrom({}), pingOptionsSchema],
  ['snmp', snmp.withDefaults(undefined), snmpOptionsSchema],
  ['flows', flows.withDefaults(undefined), flowOptionsSchema],
])('the %s collector has the defaults of its schema', (_, defaults, schema) => {
  expect(defaults).toEqual(schema.parse({}));
});
