export * from './random';
export * from './scheduler';
export * from './small-venue';
export * from './virtual-log';
export * from './virtual-network';
export * from './virtual-process';
export * from './world';
