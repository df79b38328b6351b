import type { Refusal } from '@killcord/contracts';
import type { Context } from './request';

/**
 * Uses up a command's client order ids (B9); an order without one is exempt. Call it once nothing can throw,
 * since an id counts as used only if its command goes to the log.
 */
export function useIds({ connection }: Context, partition: number, ...ids: string[]): Refusal | undefined {
  let refusal: Refusal | undefined;
  for (const id of ids) {
    const used = id === '' ? undefined : connection.orders.useId(id, partition);
    refusal ??= used;
  }
  return refusal;
}
