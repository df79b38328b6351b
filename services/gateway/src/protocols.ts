import { fixProtocol } from './fix/fix-protocol';
import type { Protocol } from './protocol';
import { SAIL } from './sail';

/** Each gets a listener. A new protocol needs only its line here. */
export const PROTOCOLS: readonly Protocol[] = [fixProtocol, SAIL];
