import type { ReactElement } from 'react';
import { deviceHref } from '../app/location.ts';

interface DeviceLinkProps {
  device: string;
  port?: string | null;
}

/** Leads to a device, or to one of its ports. */
export function DeviceLink({ device, port }: DeviceLinkProps): ReactElement {
  return <a href={deviceHref(device, port ?? undefined)}>{port ? `${device} ${port}` : device}</a>;
}
