import type { ComponentProps, ReactElement } from 'react';
import { setParams, useQueryParams } from '../app/location.ts';
import { distinctSorted } from '../format/text.ts';

const MAX_NOTE_LENGTH = 4_000;
const MAX_SEARCH_LENGTH = 256;

/** What a form holds, by name. Empty fields are absent. */
export type Fields = Record<string, string | undefined>;
/** Pairs of value and label. */
export type Choices = readonly (readonly [string, string])[];

export function fieldsOf(form: HTMLFormElement): Fields {
  const entries = [...new FormData(form)].map(([name, value]) => [name, String(value)]);
  return Object.fromEntries(entries.filter(([, value]) => value?.trim()));
}

type FieldProps<Tag extends 'input' | 'textarea' | 'select'> = ComponentProps<Tag> & {
  label: string;
};

export function TextField({ label, ...input }: FieldProps<'input'>): ReactElement {
  return (
    <label className="field">
      {label}
      <input autoComplete="off" autoCapitalize="off" {...input} />
    </label>
  );
}

export function NoteField({ label, ...input }: FieldProps<'textarea'>): ReactElement {
  return (
    <label className="field">
      {label}
      <textarea rows={3} maxLength={MAX_NOTE_LENGTH} {...input} />
    </label>
  );
}

function options(choices: Choices): ReactElement[] {
  return choices.map(([value, label]) => (
    <option key={value} value={value}>
      {label}
    </option>
  ));
}

export function SelectField(props: FieldProps<'select'> & { choices: Choices }): ReactElement {
  const { label, choices, ...select } = props;
  return (
    <label className="field">
      {label}
      <select {...select}>{options(choices)}</select>
    </label>
  );
}

interface ParamProps {
  /** The parameter of the view's URL that holds the value. */
  param: string;
  label: string;
}

export function ParamSelect(props: ParamProps & { choices: Choices }): ReactElement {
  const { param, label, choices } = props;
  const value = useQueryParams()[param] ?? '';
  const isListed = value === '' || choices.some(([choice]) => choice === value);
  return (
    <select
      aria-label={label}
      value={value}
      onChange={({ target }): void => setParams({ [param]: target.value })}
    >
      {options(isListed ? choices : [...choices, [value, value]])}
    </select>
  );
}

export function SiteSelect({ sites }: { sites: string[] }): ReactElement {
  const choices = distinctSorted(sites).map((site) => [site, site] as const);
  return <ParamSelect param="site" label="Site" choices={[['', 'All sites'], ...choices]} />;
}

/** Typing also empties the parameter that `resets` names. */
export function ParamSearch(props: ParamProps & { resets?: string }): ReactElement {
  const { param, label, resets = param } = props;
  const value = useQueryParams()[param] ?? '';
  return (
    <input
      type="search"
      className="filter"
      aria-label={label}
      placeholder={label}
      maxLength={MAX_SEARCH_LENGTH}
      value={value}
      onChange={({ target }): void => setParams({ [resets]: '', [param]: target.value })}
      onKeyDown={({ key, currentTarget }): void => {
        if (key === 'Enter' || key === 'Escape') currentTarget.blur();
      }}
    />
  );
}

/** The value of a URL parameter if it is one of the choices, or else the first choice. */
export function useChoice(param: string, choices: Choices): string {
  const value = useQueryParams()[param];
  return (choices.find(([choice]) => choice === value) ?? choices[0])?.[0] ?? '';
}

export function ParamTabs(props: ParamProps & { choices: Choices }): ReactElement {
  const { param, label, choices } = props;
  const current = useChoice(param, choices);
  return (
    <fieldset className="tabs" aria-label={label}>
      {choices.map(([value, text]) => (
        <button
          key={value}
          type="button"
          aria-pressed={value === current}
          onClick={(): void => setParams({ [param]: value })}
        >
          {text}
        </button>
      ))}
    </fieldset>
  );
}
