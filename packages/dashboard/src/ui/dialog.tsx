import { type ReactElement, type ReactNode, useId, useLayoutEffect, useRef } from 'react';
import { useChange } from '../api/queries.ts';
import { ErrorText } from './feedback.tsx';
import { type Fields, fieldsOf } from './fields.tsx';
import { IconButton } from './icon.tsx';

interface DialogProps {
  title: string;
  onClose(): void;
  children: ReactNode;
}

/** Modal for as long as it is rendered. Focus starts in its first field and returns afterwards. */
export function Dialog({ title, onClose, children }: DialogProps): ReactElement {
  const ref = useRef<HTMLDialogElement>(null);
  const titleId = useId();
  useLayoutEffect(() => {
    const dialog = ref.current;
    dialog?.showModal();
    dialog?.querySelector<HTMLElement>('.field :is(input, select, textarea)')?.focus();
    return (): void => dialog?.close();
  }, []);
  return (
    <dialog ref={ref} aria-labelledby={titleId} onClose={onClose}>
      <div className="spread">
        <h2 id={titleId}>{title}</h2>
        <IconButton icon="close" label="Close" onClick={onClose} />
      </div>
      {children}
    </dialog>
  );
}

interface FormDialogProps extends DialogProps {
  verb: string;
  onSubmit(fields: Fields): Promise<unknown>;
}

/** Closes once the change is made. After a refusal it shows why and keeps what was typed. */
export function FormDialog(props: FormDialogProps): ReactElement {
  const { title, verb, onSubmit, onClose, children } = props;
  const change = useChange(onSubmit);
  return (
    <Dialog title={title} onClose={onClose}>
      <form
        className="stack"
        onSubmit={(event): void => {
          event.preventDefault();
          if (!change.isPending)
            change.mutate(fieldsOf(event.currentTarget), { onSuccess: onClose });
        }}
        onKeyDown={({ key, ctrlKey, metaKey, currentTarget }): void => {
          if (key === 'Enter' && (ctrlKey || metaKey)) currentTarget.requestSubmit();
        }}
      >
        {children}
        <ErrorText error={change.error} />
        <div className="row end">
          <button type="button" onClick={onClose}>
            Cancel
          </button>
          <button type="submit" className="primary" disabled={change.isPending}>
            {verb}
          </button>
        </div>
      </form>
    </Dialog>
  );
}
