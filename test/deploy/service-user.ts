import { chownSync, copyFileSync, mkdirSync, realpathSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CLI, tempDir } from '../kit/index.ts';
import { DEPLOY, type Installation } from './servers.ts';

const NOBODY = 65534;

/** The checkout and Node may lie in root's home, so they are mounted where the user can read. */
const MOUNT_AND_DROP = `mount --bind "$1" "$3/checkout" && mount --bind "$2" "$3/node" && shift 3 &&
exec setpriv --reuid ${NOBODY} --regid ${NOBODY} --clear-groups --no-new-privs --pdeathsig KILL \
  --bounding-set -all,+net_raw --inh-caps -all,+net_raw --ambient-caps -all,+net_raw "$@"`;

/** Runs an agent with the user and capabilities that its systemd unit gives it. */
export function agentAsServiceUser(
  installation: Installation,
  name: string,
): { argv: string[]; env: Record<string, string> } {
  const home = tempDir();
  chownSync(home, NOBODY, NOBODY);
  const give = (source: string, file: string): string => {
    copyFileSync(source, join(home, file));
    chownSync(join(home, file), NOBODY, NOBODY);
    return join(home, file);
  };
  const env = {
    NETVERDICT_NATS_LOGIN: give(installation.credential(`agents/${name}.login`), 'login'),
    NETVERDICT_TLS_CA: give(join(installation.tlsFolder, 'ca.pem'), 'ca.pem'),
  };
  const [node = '', main = ''] = CLI;
  const checkout = join(DEPLOY, '..');
  mkdirSync(join(home, 'checkout'));
  const mountedNode = join(home, 'node');
  writeFileSync(mountedNode, '');
  const agent = [main.replace(checkout, join(home, 'checkout')), 'agent', '--name', name];
  const mounts = [checkout, realpathSync(node), home];
  const argv = ['unshare', '--mount', 'sh', '-c', MOUNT_AND_DROP, 'sh', ...mounts, mountedNode];
  return { argv: [...argv, ...agent, '--data', join(home, 'data')], env };
}
