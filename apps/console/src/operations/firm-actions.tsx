import type { FirmView } from '@killcord/api';
import { AccountType, type Privileges } from '@killcord/contracts';
import { useState } from 'react';
import type { Confirmation } from '../confirm/confirmation';
import { CheckField, TextField } from '../ui/fields';
import type { FormValues } from '../ui/form-values';
import { ACCOUNTS } from '../ui/wording';

/** "All" is a box of its own, because an empty list means none. */
function PrivilegeFields({ now: { classes, accounts } }: { now: Privileges }) {
  const [allClasses, setAllClasses] = useState(!classes);
  const [allAccounts, setAllAccounts] = useState(!accounts);
  return (
    <>
      <fieldset>
        <legend>Classes</legend>
        <CheckField
          label="Every class"
          name="allClasses"
          checked={allClasses}
          onChange={({ target }) => setAllClasses(target.checked)}
        />
        {!allClasses && (
          <TextField
            label="Only these"
            name="classes"
            hint="Separated by commas. Empty allows none."
            defaultValue={classes?.join(', ')}
          />
        )}
      </fieldset>
      <fieldset>
        <legend>Account types</legend>
        <CheckField
          label="Every account type"
          name="allAccounts"
          checked={allAccounts}
          onChange={({ target }) => setAllAccounts(target.checked)}
        />
        {!allAccounts &&
          AccountType.options.map((account) => (
            <CheckField
              key={account}
              label={ACCOUNTS[account]}
              name="accounts"
              value={account}
              defaultChecked={accounts?.includes(account) ?? true}
            />
          ))}
      </fieldset>
    </>
  );
}

function privilegesIn(form: FormValues): Privileges {
  return {
    classes: form.checked('allClasses') ? undefined : form.words('classes'),
    accounts: form.checked('allAccounts') ? undefined : AccountType.array().parse(form.all('accounts')),
  };
}

export function changingPrivileges({ id, privileges }: FirmView): Confirmation {
  return {
    title: `Change the privileges of firm ${id}`,
    consequence:
      'From now on, its orders outside these privileges are rejected (B7). Its open orders stay, Session Orders too (S13).',
    fields: <PrivilegeFields now={privileges} />,
    verb: 'Change privileges',
    run: (api, form) => api.setPrivileges({ id, ...privilegesIn(form) }),
  };
}

export function switchingPrevention({ id, tradePrevention: on }: FirmView): Confirmation {
  return {
    title: `Turn trade prevention ${on ? 'off' : 'on'} for firm ${id}?`,
    consequence: on
      ? "The firm's market-maker and broker-dealer orders will be able to trade with each other (T1)."
      : "On all of the firm's logins, the rest of an incoming market-maker or broker-dealer order is cancelled where it would trade with the firm's own interest of those types. The resting side stays (T1, T2).",
    verb: on ? 'Turn off' : 'Turn on',
    run: (api) => api.setTradePrevention({ id, enabled: !on }),
  };
}

export const addingFirm: Confirmation = {
  title: 'Add a firm',
  consequence: 'It can trade once it has a login. A firm can be disabled later, but not removed.',
  fields: (
    <>
      <TextField label="Firm id" name="id" hint="4 characters if it is to use SAIL." required />
      <CheckField label="Trade prevention on" name="tradePrevention" />
      <PrivilegeFields now={{}} />
    </>
  ),
  verb: 'Add firm',
  run: (api, form) =>
    api.addFirm({
      id: form.text('id'),
      tradePrevention: form.checked('tradePrevention'),
      privileges: privilegesIn(form),
    }),
};
