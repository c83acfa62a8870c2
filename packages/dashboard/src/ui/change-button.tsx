import { type ReactElement, type ReactNode, useState } from 'react';
import { useCanWrite, useChange } from '../api/queries.ts';
import { FormDialog } from './dialog.tsx';
import type { Fields } from './fields.tsx';
import { showFailure } from './toast.tsx';

/** Makes a change at once. A viewer does not see it. */
export function ChangeButton(props: { label: string; change(): Promise<unknown> }): ReactNode {
  const change = useChange<void>(props.change);
  if (!useCanWrite()) return null;
  const start = (): void => change.mutate(undefined, { onError: showFailure });
  return (
    <button type="button" disabled={change.isPending} onClick={start}>
      {props.label}
    </button>
  );
}

interface FormButtonProps {
  label: string;
  /** Of the form. By default, the label. */
  title?: string;
  verb: string;
  submit(fields: Fields): Promise<unknown>;
  children: ReactNode;
}

/** Opens a form that makes a change. A viewer does not see it. */
export function FormButton(props: FormButtonProps): ReactElement | null {
  const { label, title = label, verb, submit, children } = props;
  // The form keeps the change that it was opened for, even if a list moves meanwhile.
  const [form, setForm] = useState<
    Pick<FormButtonProps, 'submit' | 'children'> & { title: string }
  >();
  if (!useCanWrite()) return null;
  return (
    <>
      <button type="button" onClick={(): void => setForm({ title, submit, children })}>
        {label}
      </button>
      {form && (
        <FormDialog
          title={form.title}
          verb={verb}
          onSubmit={form.submit}
          onClose={(): void => setForm(undefined)}
        >
          {form.children}
        </FormDialog>
      )}
    </>
  );
}
