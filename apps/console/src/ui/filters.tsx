import { type ComponentProps, useEffect, useState } from 'react';
import { changeParams, useAddress } from '../navigation/address';
import { CheckField, SelectField, TextField } from './fields';

const TYPING_MS = 150;

/** Each filter is a parameter of the address. Changing one goes back to the first page. */
function useFilter(param: string): [string, (value: string) => void] {
  const value = useAddress().params[param] ?? '';
  return [value, (next) => changeParams({ [param]: next, page: undefined })];
}

export function TextFilter({ param, ...field }: { param: string } & ComponentProps<typeof TextField>) {
  const [value, change] = useFilter(param);
  const [draft, setDraft] = useState<string>();
  useEffect(() => {
    if (draft === undefined) return undefined;
    const timer = setTimeout(() => {
      change(draft);
      setDraft(undefined);
    }, TYPING_MS);
    return () => clearTimeout(timer);
  }, [draft]);
  return (
    <TextField
      type="search"
      {...field}
      value={draft ?? value}
      onChange={({ target }) => setDraft(target.value)}
    />
  );
}

export function SelectFilter({ param, ...field }: { param: string } & ComponentProps<typeof SelectField>) {
  const [value, change] = useFilter(param);
  // A value from a link must show as chosen, or the list would be filtered by something unseen.
  const known =
    !value || field.options.some((option) => (typeof option === 'string' ? option : option[0]) === value);
  const options = known ? field.options : [...field.options, value];
  return (
    <SelectField
      any="All"
      {...field}
      options={options}
      value={value}
      onChange={({ target }) => change(target.value)}
    />
  );
}

export function CheckFilter({ param, label }: { param: string; label: string }) {
  const [value, change] = useFilter(param);
  return (
    <CheckField
      label={label}
      checked={value !== ''}
      onChange={({ target }) => change(target.checked ? 'yes' : '')}
    />
  );
}
