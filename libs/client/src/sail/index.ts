export type { HostMessage as SailHostMessage, MessageOf as SailMessage } from '@killcord/sail';
export { SailClient } from './sail-client';
export type { SailClientOptions } from './sail-connection';
export { SailError } from './sail-error';
export type * from './terms';
