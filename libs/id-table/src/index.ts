export * from './column';
export * from './id-table';
export * from './int-map';
