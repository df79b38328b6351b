import { Command, unpackRecord, UnreadableRecordError } from '@killcord/contracts';
import { type Component, readRange } from '@killcord/runtime';
import type { ParticipantCommand } from '../protocol';
import type { Ledger } from './ledger';

/** A login's commands that are on the log and were not answered when it was read. */
export type Unanswered = (login: string) => { partition: number; command: ParticipantCommand }[];

type Unchecked = { origin?: { login?: unknown } | null } | null;

/** Matching sets aside what cannot be read, and so do we. */
function commandsIn(value: string): readonly Unchecked[] {
  try {
    return unpackRecord<Unchecked>(value, 'a record of commands').messages;
  } catch (error) {
    if (error instanceof UnreadableRecordError) return [];
    throw error;
  }
}

export async function readUnanswered({ log, directory }: Component, ledger: Ledger): Promise<Unanswered> {
  const byLogin = new Map<unknown, { partition: number; raw: unknown }[]>();
  const readPartition = async (partition: number) => {
    const { end } = await log.bounds('commands', partition);
    const next = ledger.nextCommand(partition);
    for await (const { offset, value } of readRange(log, 'commands', partition, next.offset, end)) {
      for (const raw of commandsIn(value).slice(offset === next.offset ? next.index : 0)) {
        const login = raw?.origin?.login;
        if (!byLogin.get(login)?.push({ partition, raw })) byLogin.set(login, [{ partition, raw }]);
      }
    }
  };
  await Promise.all(Array.from({ length: directory.partitions }, (_, partition) => readPartition(partition)));
  return (login) =>
    (byLogin.get(login) ?? []).flatMap(({ partition, raw }) => {
      const { data: command } = Command.safeParse(raw);
      return command && 'origin' in command ? [{ partition, command }] : [];
    });
}

/** The client order ids that a command uses up (B9). */
export function idsUsedBy(command: ParticipantCommand): (string | undefined)[] {
  switch (command.type) {
    case 'enter-order':
      return [command.request.clientOrderId];
    case 'cancel-order':
      return [command.clientOrderId];
    case 'change-order':
      return [command.changes.clientOrderId];
    case 'start-auction':
      return [command.initiator.clientOrderId, command.agency.clientOrderId];
    case 'improve':
      return [command.party.clientOrderId];
    case 'accept-directed':
      return [command.initiator.clientOrderId];
    default:
      return [];
  }
}
