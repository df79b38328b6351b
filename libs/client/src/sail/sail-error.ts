import type { MessageOf } from '@killcord/sail';

export type SailRefusal = MessageOf<'ER' | 'TE' | 'TO'>;

/** The host refused a logon or a request. `reply` is its message. */
export class SailError extends Error {
  override readonly name = 'SailError';

  constructor(readonly reply: SailRefusal) {
    super(
      reply.type === 'TO'
        ? `TO: User Sequence ID ${reply.expectedUserSequence} was due, not ${reply.receivedUserSequence}`
        : `${reply.type} ${reply.errorCode}: ${reply.errorText}`,
    );
  }
}
