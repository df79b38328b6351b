export * from './away-market-core';
export * from './away-market.module';
export * from './options';
