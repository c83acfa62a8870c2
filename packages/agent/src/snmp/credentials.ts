import { Secret } from '@netverdict/proto';

export const AUTH_PROTOCOLS = ['md5', 'sha', 'sha224', 'sha256', 'sha384', 'sha512'] as const;
export const PRIVACY_PROTOCOLS = ['aes', 'aes256', 'aes256-cisco'] as const;

export interface CommunityCredential {
  version: '1' | '2c';
  community: Secret;
}

export interface UserCredential {
  version: '3';
  user: string;
  auth?: { protocol: (typeof AUTH_PROTOCOLS)[number]; password: Secret } | undefined;
  privacy?: { protocol: (typeof PRIVACY_PROTOCOLS)[number]; password: Secret } | undefined;
  context?: string | undefined;
}

export type Credential = CommunityCredential | UserCredential;
export type Credentials = Record<string, Credential>;

/** Cisco keeps a bridge for each VLAN, and shows each under a name of its own. */
export function credentialInVlan(credential: Credential, vlan: number): Credential {
  if (credential.version === '3') return { ...credential, context: `vlan-${vlan}` };
  return { ...credential, community: new Secret(`${credential.community.reveal()}@${vlan}`) };
}
