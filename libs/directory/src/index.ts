export * from './directory';
export * from './entries';
