export { operationsHttp } from './http/server';
export { OperationsCore, operationsCore } from './operations-core';
export { OperationsModule } from './operations.module';
export type { CoreOptions, OperationsOptions } from './options';
