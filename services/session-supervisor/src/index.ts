export * from './supervisor-core';
export * from './supervisor.module';
