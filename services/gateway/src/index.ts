export * from './gateway-core';
export * from './gateway.module';
export * from './options';
