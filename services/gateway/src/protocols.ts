import type { Protocol } from './protocol';

/** Each gets a listener. A new protocol needs only its line here. */
export const PROTOCOLS: readonly Protocol[] = [];
