import type { FirmView, LoginView, TraderView } from '@killcord/api';
import type { Component } from '@killcord/runtime';

type Sources = Pick<Component, 'directory' | 'roster'>;

export function firmViews({ directory }: Sources): FirmView[] {
  const views = new Map<string, FirmView>();
  for (const firm of directory.firms.values()) {
    views.set(firm.id, { ...firm, enabled: !directory.disabled.firm.has(firm.id), logins: [] });
  }
  for (const { id, firm } of directory.logins.values()) views.get(firm)?.logins.push(id);
  return [...views.values()];
}

export function loginViews({ directory, roster }: Sources): LoginView[] {
  return [...directory.logins.values()].map(({ passwordHash, ...login }) => ({
    ...login,
    enabled: !directory.disabled.login.has(login.id),
    hasPassword: passwordHash !== undefined,
    connection: roster.connectionsByLogin.get(login.id)?.id,
  }));
}

export function traderViews({ directory }: Sources): TraderView[] {
  const views = new Map<string, TraderView>();
  for (const { id: login, firm, traders } of directory.logins.values()) {
    for (const id of traders) {
      if (!views.has(id))
        views.set(id, { id, firm, enabled: !directory.disabled.trader.has(id), logins: [] });
      views.get(id)?.logins.push(login);
    }
  }
  return [...views.values()];
}
