import { bodiesOf, countVarbinds, polledDevices, withAgent } from '../harness/agent.mjs';
import { cpuDuring, Program, writeText } from '../harness/processes.mjs';
import { compare } from '../harness/report.mjs';
import { startSnmpd } from '../harness/servers.mjs';

const WARM_UP_MS = 8_000;
const MEASURE_MS = 5_000;
const EXPORTER = '127.0.0.1:9116';

/** Every column of ifTable and ifXTable, each exported. */
function exporterConfig() {
  const tables = [
    { entry: '1.3.6.1.2.1.2.2.1', columns: 21, texts: [2, 6] },
    { entry: '1.3.6.1.2.1.31.1.1.1', columns: 19, texts: [1, 18] },
  ];
  const metrics = tables.flatMap(({ entry, columns, texts }, table) =>
    Array.from({ length: columns }, (_, position) => ({
      name: `table${table}_column${position + 1}`,
      oid: `${entry}.${position + 1}`,
      type: texts.includes(position + 1) ? 'OctetString' : 'gauge',
      indexes: [{ labelname: 'ifIndex', type: 'gauge' }],
    })),
  );
  const walk = tables.map(({ entry }) => entry);
  return JSON.stringify({ if_mib: { walk, metrics, max_repetitions: 60 } });
}

async function scrapeFor(durationMs) {
  let values = 0;
  for (const endMs = Date.now() + durationMs; Date.now() < endMs; ) {
    const page = await (await fetch(`http://${EXPORTER}/snmp?target=127.0.0.1`)).text();
    values += Number(/^snmp_scrape_pdus_returned\S* (\S+)$/m.exec(page)[1]);
  }
  return values;
}

const figuresOf = (varbinds, cpuSeconds, peakMb) => ({
  'Varbinds per CPU-second': varbinds / cpuSeconds,
  Varbinds: varbinds,
  'CPU s': cpuSeconds,
  'Peak MB': peakMb,
});

async function exporterCost() {
  const config = writeText('snmp.yml', exporterConfig());
  const flags = [`--config.file=${config}`, `--web.listen-address=${EXPORTER}`];
  const exporter = new Program(['prometheus-snmp-exporter', ...flags]);
  await exporter.until(() => fetch(`http://${EXPORTER}/`).catch(() => false));
  await scrapeFor(1_000);
  let varbinds = 0;
  const [cpuSeconds] = await cpuDuring([exporter], async () => {
    varbinds = await scrapeFor(MEASURE_MS);
  });
  const figures = figuresOf(varbinds, cpuSeconds, exporter.peakMb);
  await exporter.stop();
  return figures;
}

/** Like the exporter, it reads the device over and over. Only its counters and gauges count. */
function agentCost() {
  return withAgent({ devices: polledDevices(1), intervals: { snmpMs: 10 } }, async (agent) => {
    const { observations, cpuSeconds } = await agent.measure(WARM_UP_MS, MEASURE_MS);
    return figuresOf(countVarbinds(bodiesOf(observations, 'snmp')), cpuSeconds, agent.peakMb);
  });
}

export default async function snmp({ quick }) {
  await startSnmpd();
  await compare('The interface tables of a real snmpd with 53 ports', quick ? 1 : 3, {
    snmp_exporter: exporterCost,
    netverdict: agentCost,
  });
}
