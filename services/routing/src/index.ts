export * from './options';
export * from './routing-core';
export * from './routing.module';
