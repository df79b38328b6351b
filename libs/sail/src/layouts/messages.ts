import { CLIENT_BUSINESS } from './client-business';
import type { Fields, Layout, Repeat, Values } from './fields';
import { HOST_BUSINESS } from './host-business';
import { CLIENT_HEADER, HOST_HEADER } from './shared-fields';
import { CLIENT_TECHNICAL, HOST_TECHNICAL } from './technical';

/** The messages that share a sender and a header. */
export interface Family {
  readonly title: string;
  readonly header: Fields;
  readonly layouts: Readonly<Record<string, Layout>>;
}

export const FAMILIES = {
  clientTechnical: { title: 'Technical messages from the client', header: {}, layouts: CLIENT_TECHNICAL },
  hostTechnical: { title: 'Technical messages from the host', header: {}, layouts: HOST_TECHNICAL },
  clientBusiness: {
    title: 'Business messages from the client',
    header: CLIENT_HEADER,
    layouts: CLIENT_BUSINESS,
  },
  hostBusiness: { title: 'Business messages from the host', header: HOST_HEADER, layouts: HOST_BUSINESS },
} as const satisfies Record<string, Family>;

type Entries<Of> = Of extends { repeat: infer R extends Repeat }
  ? { entries: Values<R['fields']>[] }
  : unknown;

type MessagesOf<Of extends Family> = {
  [Type in keyof Of['layouts']]: {
    type: Type;
    /** The position of a filler that held something other than spaces or zeroes. */
    usedFillerAt?: number;
  } & Values<Of['header']> &
    Values<Of['layouts'][Type]['fields']> &
    Entries<Of['layouts'][Type]>;
}[keyof Of['layouts']];

export type ClientTechnical = MessagesOf<typeof FAMILIES.clientTechnical>;
export type ClientBusiness = MessagesOf<typeof FAMILIES.clientBusiness>;
export type HostTechnical = MessagesOf<typeof FAMILIES.hostTechnical>;
export type HostBusiness = MessagesOf<typeof FAMILIES.hostBusiness>;
export type ClientMessage = ClientTechnical | ClientBusiness;
export type HostMessage = HostTechnical | HostBusiness;
export type Message = ClientMessage | HostMessage;
export type MessageOf<Type extends Message['type']> = Extract<Message, { type: Type }>;

/** A message to encode. What is left out goes as spaces or zeroes. */
export type Draft<Of extends Message = Message> = Of extends unknown
  ? Pick<Of, 'type'> & { [Key in keyof Of]?: Of[Key] | undefined }
  : never;

export function isClientBusiness(message: ClientMessage): message is ClientBusiness {
  return Object.hasOwn(CLIENT_BUSINESS, message.type);
}

export function isHostBusiness(message: HostMessage): message is HostBusiness {
  return Object.hasOwn(HOST_BUSINESS, message.type);
}
