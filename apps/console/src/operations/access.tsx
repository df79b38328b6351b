import { ActionButton } from '../confirm/action-button';
import type { Confirmation } from '../confirm/confirmation';

const NO_TRIGGER =
  'This is no trigger: open orders stay in the book and can still trade, Session Orders too (S13).';

const SUBJECTS = {
  firm: {
    routes: ['enableFirm', 'disableFirm'],
    enabled: 'Its logins may log on and trade again, except any that are disabled themselves.',
    disabled: 'Its connections are closed, and none of its logins can log on.',
  },
  login: {
    routes: ['enableLogin', 'disableLogin'],
    enabled: 'It may log on again, unless its firm is disabled.',
    disabled: 'Its connection is closed, and it cannot log on.',
  },
  trader: {
    routes: ['enableTrader', 'disableTrader'],
    enabled: 'Orders and quotes in its name are taken again.',
    disabled: 'New orders and quotes in its name are rejected.',
  },
} as const;

export function AccessButton({
  subject,
  id,
  enabled,
}: {
  subject: keyof typeof SUBJECTS;
  id: string;
  enabled: boolean;
}) {
  const {
    routes: [enable, disable],
    ...once
  } = SUBJECTS[subject];
  const verb = enabled ? 'Disable' : 'Enable';
  const asks: Confirmation = {
    title: `${verb} ${subject} ${id}?`,
    consequence: enabled ? `${once.disabled} ${NO_TRIGGER} To remove them, withdraw them.` : once.enabled,
    verb,
    dangerous: enabled,
    run: (api) => api[enabled ? disable : enable]({ id }),
  };
  return <ActionButton label={verb} about={id} asks={asks} />;
}

export function disconnecting(connection: string, login: string): Confirmation {
  return {
    title: `Disconnect ${login}?`,
    consequence: `Its connection is closed, and it may log on again. ${NO_TRIGGER}`,
    verb: 'Disconnect',
    dangerous: true,
    run: (api) => api.disableConnection({ id: connection }),
  };
}
