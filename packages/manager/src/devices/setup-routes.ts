import { InputError } from '@netverdict/proto';
import type { ZodTypeProvider } from 'fastify-type-provider-zod';
import { z } from 'zod';
import { ApiError, type Routes } from '../api/route-context.ts';
import {
  type DiscoveryOrder,
  type DiscoveryStatus,
  discoveryRequestSchema,
  discoveryStatusSchema,
  type NewCredential,
  type NewDevice,
  newCredentialSchema,
  newDevicesSchema,
  type SetupReply,
  setupSchema,
} from './setup-schema.ts';

/** Changes what is watched. A change resolves once it is in force; a bad one is an `InputError`. */
export interface InventoryEditor {
  describe(): Pick<SetupReply, 'empty' | 'credentials' | 'added'>;
  addDevices(devices: NewDevice[]): Promise<void>;
  removeDevice(name: string): Promise<void>;
  addCredential(credential: NewCredential): Promise<void>;
  startDiscovery(order: DiscoveryOrder): void;
  cancelDiscovery(): void;
  discovery(): DiscoveryStatus;
}

const EDIT_THE_FILE =
  'This manager takes its devices from its configuration file. ' +
  'Add them there, and they are watched within a second.';

const state = { 200: setupSchema };
const progress = { 200: discoveryStatusSchema };
const SCHEMAS = {
  describe: { summary: 'Whether anything is watched, and can be added here', response: state },
  add: {
    summary: 'Watch more devices: all of them or none',
    body: newDevicesSchema,
    response: state,
  },
  remove: {
    summary: 'Stop watching a device that was added here',
    params: z.object({ name: z.string() }),
    response: state,
  },
  credential: {
    summary: 'Keep an SNMP community under a name, or replace one that was added here',
    body: newCredentialSchema,
    response: state,
  },
  discover: {
    summary: 'Sweep address ranges. It lists what answers, and adds nothing',
    body: discoveryRequestSchema,
    response: progress,
  },
  progress: { summary: 'The progress and result of the latest sweep', response: progress },
  cancel: { summary: 'Cancel the sweep', response: progress },
};

/** Without an editor, the routes say what to do instead. */
export function setupRoutes(editor: InventoryEditor | undefined): Routes {
  async function edit<Result>(change: (editor: InventoryEditor) => Result): Promise<Result> {
    if (editor === undefined) throw new ApiError(409, EDIT_THE_FILE);
    try {
      return await change(editor);
    } catch (error) {
      throw error instanceof InputError ? new ApiError(400, error.message) : error;
    }
  }

  return (untyped, context): void => {
    const api = untyped.withTypeProvider<ZodTypeProvider>();

    function describe(): SetupReply {
      if (editor) return { ...editor.describe(), canEdit: true, reason: null };
      const empty = context.catalog.devices.size === 0;
      return { empty, canEdit: false, reason: EDIT_THE_FILE, credentials: [], added: [] };
    }
    const discovery = (): Promise<DiscoveryStatus> => edit((own) => own.discovery());

    api.get('/setup', { schema: SCHEMAS.describe }, async () => describe());
    api.post('/setup/devices', { schema: SCHEMAS.add }, ({ body }) =>
      edit((own) => own.addDevices(body.devices)).then(describe),
    );
    api.delete('/setup/devices/:name', { schema: SCHEMAS.remove }, ({ params }) =>
      edit((own) => own.removeDevice(params.name)).then(describe),
    );
    api.post('/setup/credentials', { schema: SCHEMAS.credential }, ({ body }) =>
      edit((own) => own.addCredential(body)).then(describe),
    );
    api.post('/setup/discovery', { schema: SCHEMAS.discover }, ({ body }) =>
      edit((own) => own.startDiscovery(body)).then(discovery),
    );
    api.get('/setup/discovery', { schema: SCHEMAS.progress }, discovery);
    api.delete('/setup/discovery', { schema: SCHEMAS.cancel }, () =>
      edit((own) => own.cancelDiscovery()).then(discovery),
    );
  };
}
