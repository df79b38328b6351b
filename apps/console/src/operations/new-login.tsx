import { useState } from 'react';
import type { Confirmation } from '../confirm/confirmation';
import { CheckField, SelectField, TextField } from '../ui/fields';

function LoginFields({ firms }: { firms: readonly string[] }) {
  const [sail, setSail] = useState(false);
  return (
    <>
      <TextField
        label="Login id"
        name="id"
        hint={sail ? 'Its User ID, up to 8 characters.' : 'Its SenderCompID.'}
        required
      />
      <SelectField label="Firm" name="firm" any="Choose…" options={firms} required />
      <SelectField
        label="Protocol"
        name="protocol"
        options={[
          ['fix', 'FIX'],
          ['sail', 'SAIL'],
        ]}
        onChange={({ target }) => setSail(target.value === 'sail')}
      />
      <TextField
        label="Password"
        name="password"
        type="password"
        autoComplete="new-password"
        hint="Optional only on loopback."
      />
      <TextField
        label="Silence limit, ms"
        name="silenceLimitMs"
        type="number"
        min={100}
        placeholder="By its heartbeats"
      />
      <TextField
        label="Messages a second"
        name="maxMessagesPerSecond"
        type="number"
        min={1}
        placeholder="No limit"
      />
      {sail ? (
        <TextField
          label="Traders"
          name="traders"
          hint="Each is the firm's id and 4 more characters."
          required
        />
      ) : (
        <>
          <CheckField label="Send BOX's own order statuses" name="box" />
          <CheckField label="Reset sequence numbers at logon" name="resetOnLogon" />
        </>
      )}
    </>
  );
}

export function addingLogin(firms: readonly string[]): Confirmation {
  return {
    title: 'Add a login',
    consequence:
      'It can log on straight away, at any gateway. A login can be disabled later, but not removed.',
    fields: <LoginFields firms={firms} />,
    verb: 'Add login',
    run: (api, form) =>
      api.addLogin({
        id: form.text('id'),
        firm: form.text('firm'),
        protocol: form.text('protocol') === 'sail' ? 'sail' : 'fix',
        password: form.all('password')[0] || undefined,
        silenceLimitMs: form.number('silenceLimitMs'),
        maxMessagesPerSecond: form.number('maxMessagesPerSecond'),
        statuses: form.checked('box') ? 'box' : 'standard',
        resetOnLogon: form.checked('resetOnLogon'),
        traders: form.words('traders'),
      }),
  };
}
