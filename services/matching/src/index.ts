export * from './matching-core';
export * from './matching.module';
