import { Controller, Inject } from '@nestjs/common';
import { withdraw } from '../actions/withdrawals';
import { exportDay } from '../export/day-export';
import { orderDetail } from '../orders/order-detail';
import { searchOrders } from '../orders/order-search';
import { triggerDetail, triggerViews } from '../triggers/trigger-views';
import { Desk } from './desk';
import { type Asked, Input, Serves } from './serves';
import { jsonArray, textFile } from './streaming';

@Controller()
export class OrdersController {
  constructor(@Inject(Desk) private readonly desk: Desk) {}

  @Serves('orders')
  orders(@Input() query: Asked<'orders'>) {
    return this.desk.ask(({ model }) => searchOrders(model, query)).then(jsonArray);
  }

  @Serves('order')
  order(@Input() { orderId }: Asked<'order'>) {
    return this.desk.ask(({ model }) => orderDetail(model, orderId));
  }

  @Serves('withdraw')
  withdraw(@Input() { by, body }: Asked<'withdraw'>) {
    return this.desk.ask(({ actor }) => withdraw(actor, by, body));
  }

  @Serves('triggers')
  triggers(@Input() query: Asked<'triggers'>) {
    return this.desk.ask(({ model }) => triggerViews(model, query)).then(jsonArray);
  }

  @Serves('trigger')
  trigger(@Input() asked: Asked<'trigger'>) {
    return this.desk.ask(({ model }) => triggerDetail(model, asked.id, asked));
  }

  @Serves('exportCsv')
  exportCsv(@Input() { kind, date }: Asked<'exportCsv'>) {
    return this.desk.ask((core) => {
      const { name, pieces } = exportDay(core.model, kind, date);
      return textFile(core.eachWhileAlive(pieces), 'text/csv; charset=utf-8', name);
    });
  }
}
