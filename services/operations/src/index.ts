export { operationsHttp } from './http/server';
export { OperationsCore, operationsCore } from './operations-core';
export { OperationsModule } from './operations.module';
export type { CoreOptions, OperationsOptions } from './options';
export { orderDetail } from './orders/order-detail';
export { searchOrders } from './orders/order-search';
export { triggerDetail, triggerViews } from './triggers/trigger-views';
