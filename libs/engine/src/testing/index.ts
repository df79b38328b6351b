export * from './fixture';
export * from './inputs';
export * from './scenario';
