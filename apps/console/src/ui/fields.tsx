import { type ComponentProps, type ReactNode, useId } from 'react';

interface Labelled {
  readonly label: string;
  readonly hint?: string;
}

type ControlProps = { id: string; 'aria-describedby'?: string };

function Field({ label, hint, children }: Labelled & { children: (props: ControlProps) => ReactNode }) {
  const id = useId();
  const hintId = hint && `${id}-hint`;
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      {children({ id, 'aria-describedby': hintId })}
      {hint && <small id={hintId}>{hint}</small>}
    </div>
  );
}

export function TextField({ label, hint, ...input }: Labelled & ComponentProps<'input'>) {
  return (
    <Field label={label} hint={hint}>
      {(props) => <input autoComplete="off" spellCheck={false} {...props} {...input} />}
    </Field>
  );
}

export function LinesField({ label, hint, ...area }: Labelled & ComponentProps<'textarea'>) {
  return (
    <Field label={label} hint={hint}>
      {(props) => <textarea rows={6} spellCheck={false} {...props} {...area} />}
    </Field>
  );
}

interface Choices {
  /** Values, each with its wording if that differs. */
  readonly options: readonly (string | readonly [value: string, wording: string])[];
  /** The wording of a first choice, whose value is empty. */
  readonly any?: string;
}

export function SelectField({
  label,
  hint,
  options,
  any,
  ...select
}: Labelled & Choices & ComponentProps<'select'>) {
  const pairs = options.map((option) => (typeof option === 'string' ? [option, option] : option));
  return (
    <Field label={label} hint={hint}>
      {(props) => (
        <select {...props} {...select}>
          {any && <option value="">{any}</option>}
          {pairs.map(([value, wording]) => (
            <option key={value} value={value}>
              {wording}
            </option>
          ))}
        </select>
      )}
    </Field>
  );
}

export function CheckField({ label, ...input }: { label: string } & ComponentProps<'input'>) {
  return (
    <label className="check">
      <input type="checkbox" {...input} />
      {label}
    </label>
  );
}
