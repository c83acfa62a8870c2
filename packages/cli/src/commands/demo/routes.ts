import type { Lab } from '@netverdict/lab';
import { ApiError, type Routes } from '@netverdict/manager';
import { z } from 'zod';
import { type DemoFault, FAULTS } from './network.ts';

const faultSchema = z.object({ name: z.string(), description: z.string(), active: z.boolean() });
const paramsSchema = z.object({ name: z.string() });
const changeSchema = z.strictObject({ active: z.boolean() });

/** Lets the dashboard show the faults and switch them. */
export function demoRoutes(lab: Lab): Routes {
  function view({ name, description, fault }: DemoFault): z.infer<typeof faultSchema> {
    return { name, description, active: lab.faults.isOn(fault) };
  }

  return (api): void => {
    const list = {
      summary: "The faults of the demo's lab",
      response: { 200: z.object({ faults: z.array(faultSchema) }) },
    };
    api.get('/demo/faults', { schema: list }, () => ({ faults: FAULTS.map(view) }));

    const change = {
      summary: 'Switch a fault on or off',
      params: paramsSchema,
      body: changeSchema,
      response: { 200: faultSchema },
    };
    api.put<{ Params: z.infer<typeof paramsSchema>; Body: z.infer<typeof changeSchema> }>(
      '/demo/faults/:name',
      { schema: change },
      async ({ params, body }) => {
        const chosen = FAULTS.find(({ name }) => name === params.name);
        if (!chosen) throw new ApiError(404, 'the demo has no such fault');
        await (body.active ? lab.faults.on(chosen.fault) : lab.faults.off(chosen.fault));
        return view(chosen);
      },
    );
  };
}
