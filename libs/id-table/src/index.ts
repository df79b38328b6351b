export * from './column';
export * from './id-table';
