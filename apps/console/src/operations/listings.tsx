import { TickTable } from '@killcord/contracts';
import type { Confirmation } from '../confirm/confirmation';
import { LinesField, SelectField, TextField } from '../ui/fields';
import type { FormValues } from '../ui/form-values';
import { counted } from '../ui/wording';

const HINT = 'OSI symbols, padded or not, one to a line or separated by commas.';

/** A padded symbol has spaces of its own, but never before a letter. */
function symbolsIn(form: FormValues): string[] {
  const pieces = form
    .text('series')
    .toUpperCase()
    .split(/[\n,;]|\s(?=[A-Z])/);
  return pieces.map((piece) => piece.trim()).filter(Boolean);
}

export function listingSeries(underlying: string): Confirmation {
  return {
    title: `List series in ${underlying}`,
    consequence:
      'They take orders as soon as they are listed, and cannot be delisted. Any that are already listed stay as they are.',
    fields: <LinesField label="Series" name="series" hint={HINT} required />,
    verb: 'List series',
    async run(api, form) {
      const { listed } = await api.addSeries({ underlying, series: symbolsIn(form) });
      return `Listed ${counted(listed, 'new series', 'new series')} in ${underlying}`;
    },
  };
}

export const listingClass: Confirmation = {
  title: 'List a class',
  consequence: 'The class and its series are added to the venue, and cannot be delisted.',
  fields: (
    <>
      <TextField label="Underlying" name="underlying" required />
      <SelectField
        label="Ticks"
        name="ticks"
        options={[
          ['standard', 'Standard: 0.05, 0.10 from $3'],
          ['penny', 'Penny: 0.01, 0.05 from $3'],
          ['all-penny', 'All-penny: 0.01'],
        ]}
      />
      <LinesField label="Series" name="series" hint={HINT} />
    </>
  ),
  verb: 'List class',
  run: (api, form) =>
    api.addClass({
      underlying: form.text('underlying').toUpperCase(),
      ticks: TickTable.parse(form.text('ticks')),
      series: symbolsIn(form),
    }),
};
