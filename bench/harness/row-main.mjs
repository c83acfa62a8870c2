// The first process in a row's namespaces. When it ends, the kernel ends all that it started.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { networkInterfaces } from 'node:os';

const [name, size, folder] = process.argv.slice(2);
if (process.pid !== 1 || Object.keys(networkInterfaces()).length > 0) {
  throw new Error('rows run only in fresh namespaces: use ./bench/run');
}
writeFileSync('/proc/sys/net/ipv6/conf/default/disable_ipv6', '1');
execFileSync('ip', ['link', 'set', 'lo', 'up']);
process.chdir(folder);

const { default: row } = await import(`../rows/${name}.mjs`);
await row({ quick: size === 'quick' });
process.exit(0);
